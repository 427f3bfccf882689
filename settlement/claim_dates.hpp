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

/// What was decided on a claim. It is billed from the period after that of its day.
struct ClaimDecision {
  Date day;
  bool rejected = false;
  std::optional<Money> amount;
  std::optional<Price> rate;
  int instalments = 1;

  /// Which of its instalments a period bills, counting from 1; or zero.
  int instalment_in(Period period) const;
};

/// In order. While a claim is complete and undecided, that is the approval that it is deemed to get.
std::vector<ClaimDecision> decisions_on(const Claim& claim, const Rulebook& rules);

std::vector<const Claim*> claims_billed_in(Period period, const Reference& reference);

}  // namespace tuos
