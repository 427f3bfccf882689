#pragma once

#include <string>

#include "domain/offer.hpp"
#include "domain/reference.hpp"

namespace tuos {

/// Why an offer's curve is not valid for its node on a day (Rules, Appendix A1; 3.5.11.6(b)), or empty if it is.
/// Needs its blocks and ramps in order of MW.
std::string fault_in_offer(const Offer& offer, const Node& node, Date day, const Reference& reference);

/// Why a revision cannot be made at this time, or empty if it can: it must come before gate closure (Rules 3.5.11.5)
/// and lie within the week ahead (Rules 3.5.11.1).
std::string fault_in_timing(const Offer& revision, Moment at, const Rulebook& rules);

}  // namespace tuos
