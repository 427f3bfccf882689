#pragma once

#include <optional>
#include <vector>

#include "domain/period.hpp"
#include "domain/reference.hpp"

namespace tuos {

/// A claim not filed by this day is waived: counted in working days from the period's end for an intervention
/// (APDM 4.2.3.3), and in months from the dispatch otherwise (DC2017-04-0006 section 2).
Date last_filing_day(const ClaimTerms& terms, const Rulebook& rules);

/// Counted from the day its documents were complete (APDM 4.2.3.4). Empty until they are.
std::optional<Date> last_decision_day(const Claim& claim, const Rulebook& rules);

/// The day it was approved or, while it is undecided, the day it is deemed to be. It is billed in the next period.
std::optional<Date> approval_day(const Claim& claim, const Rulebook& rules);

std::vector<const Claim*> claims_billed_in(Period period, const Reference& reference);

}  // namespace tuos
