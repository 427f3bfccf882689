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

int ClaimDecision::instalment_in(Period period) const {
  const int number = period.number() - Period::containing(day).number();
  return number >= 1 && number <= instalments ? number : 0;
}

std::vector<ClaimDecision> decisions_on(const Claim& claim, const Rulebook& rules) {
  std::vector<ClaimDecision> decisions;
  for (auto step = claim.steps.begin(); step != claim.steps.end(); ++step) {
    const bool undecided = step + 1 == claim.steps.end() || (step + 1)->stage == ClaimStage::reopened;
    if (step->stage == ClaimStage::complete && undecided)
      decisions.push_back({.day = last_decision_day(claim, rules).value() + 1});
    if (step->stage != ClaimStage::approved && step->stage != ClaimStage::rejected) continue;
    decisions.push_back({.day = step->day,
                         .rejected = step->stage == ClaimStage::rejected,
                         .amount = step->amount,
                         .rate = step->rate,
                         .instalments = step->instalments.value_or(1)});
  }
  return decisions;
}

std::vector<const Claim*> claims_billed_in(Period period, const Reference& reference) {
  std::vector<const Claim*> billed;
  for (const auto& [id, claim] : reference.orders.claims) {
    bool paid = false;
    bool falls = false;
    for (const ClaimDecision& decision : decisions_on(claim, reference.rules)) {
      paid |= !decision.rejected;
      falls |= paid && decision.instalment_in(period) > 0;
    }
    if (falls) billed.push_back(&claim);
  }
  return billed;
}

}  // namespace tuos
