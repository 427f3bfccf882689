#pragma once

#include "projections/log_view.hpp"
#include "tools/io/documents/document.hpp"

namespace tuos {

/// Why a member's balance moved.
enum class Moved : std::uint8_t { opening, billed, interest, collected, paid, other };
constexpr auto names_of(Moved /*tag*/) {
  return name_list("opening", "billed", "interest", "collected", "paid", "other");
}

/// A member's account over some days: what was brought forward, each entry, and what is then to be paid by when. A
/// positive amount is in the member's favour. The rows are in its body's data.
Document statement_of_account(const LogView& view, const std::string& member, DateRange days, Moment at);

/// For each member: from its balance before the days, by cause, to its balance after them.
Table roll_forward(const LogView& view, DateRange days);

}  // namespace tuos
