#include "settlement/claim_dates.hpp"

namespace tuos {

Date last_filing_day(const ClaimTerms& terms, const Rulebook& rules) {
  const Date day = terms.intervals.first.day;
  if (terms.kind != ClaimKind::intervention)
    return last_day_within_months(day, rules.whole(Parameter::claim_months, day));
  return rules.calendar.add_working_days(Period::containing(day).last_day(),
                                         rules.whole(Parameter::claim_working_days, day));
}

std::optional<Date> last_decision_day(const Claim& claim, const Rulebook& rules) {
  for (const ClaimStep& step : claim.steps) {
    if (step.stage != ClaimStage::complete) continue;
    return rules.calendar.add_working_days(step.day, rules.whole(Parameter::claim_decision_working_days, step.day));
  }
  return std::nullopt;
}

std::optional<Date> approval_day(const Claim& claim, const Rulebook& rules) {
  if (claim.latest().stage == ClaimStage::approved) return claim.latest().day;
  if (claim.latest().stage == ClaimStage::complete) return last_decision_day(claim, rules).value() + 1;
  return std::nullopt;
}

std::vector<const Claim*> claims_billed_in(Period period, const Reference& reference) {
  std::vector<const Claim*> billed;
  for (const auto& [id, claim] : reference.orders.claims) {
    const auto approved = approval_day(claim, reference.rules);
    if (approved && Period::containing(*approved).plus(1) == period) billed.push_back(&claim);
  }
  return billed;
}

}  // namespace tuos
