#pragma once

#include <variant>

#include "billing/tax/certificates.hpp"
#include "projections/log_view.hpp"

namespace tuos {

/// By members, on a period's final and adjustments. Nothing, if it has no final. Where the pairs are many, only those
/// that are asked for are worked out: these, or a member's, or with no member all.
Withheld withheld_in(const LogView& view, Cycle cycle,
                     const std::variant<std::string, std::set<BuyerAndSeller>>& asked = "");

/// The events in force that gave certificates with these numbers, in order. A later one replaces an earlier.
std::vector<Event> certificate_events(const LogView& view, std::vector<std::string> numbers);

/// The certificates in force, by number: all, or those of a period, and of a member as buyer or seller.
ByName<Certificate> certificates_in(const LogView& view, std::optional<Period> period, const std::string& member = "");

}  // namespace tuos
