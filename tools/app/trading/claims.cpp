#include "tools/app/trading/claims.hpp"

#include "events/reference_events.hpp"
#include "projections/public_lists.hpp"
#include "settlement/claim_dates.hpp"
#include "settlement/claim_steps.hpp"
#include "settlement/compensation.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/recording.hpp"
#include "tools/app/trading/must_run.hpp"

namespace tuos {
namespace {

SlotSet claimed_without_grounds(const LogView& now, const ClaimTerms& terms, Date day) {
  const MarketDay market(now.day_inputs(day), now.setup(), Pricing::before_administration);
  return without_grounds(terms, market,
                         {.must_run = slots_by_node(now, EventType::must_run, day),
                          .instructed = slots_by_node(now, EventType::instructions, day),
                          .constrained_on = value_in(public_lists_on(now, day).constrained_on, terms.node).slots});
}

}  // namespace

Table claim_table(const LogView& view, const std::vector<Claim>& claims, Date today) {
  const Rulebook& rules = view.reference().rules;
  Table table{{"claim"},    {"node"}, {"kind"}, {"intervals"}, {"state"}, {"decide_by"}, {"amount", Cells::decimal},
              {"billed_in"}};
  for (const Claim& claim : claims) {
    const ClaimStage stage = claim.latest().stage;
    const auto deadline = last_decision_day(claim, rules);
    const std::vector<ClaimDecision> decisions = decisions_on(claim, rules);
    const ClaimDecision decision = decisions.empty() ? ClaimDecision{} : decisions.back();
    const bool deemed = is_deemed_approved(claim, today, rules);
    const Period first = Period::containing(decision.day).plus(1);
    const std::string billed =
        first.text() + (decision.instalments > 1 ? " to " + first.plus(decision.instalments - 1).text() : "");
    const Compensation due(claim, view.setup());
    table.add({claim.latest().claim, claim.terms().node, name_of(claim.terms().kind), claim.terms().intervals.text(),
               deemed ? "deemed approved" : name_of(stage), deadline ? deadline->text() : "",
               decision.rejected || due.gaps.stop_any_run() ? "" : due.amount(decision).text(),
               deemed || (stage > ClaimStage::complete && !decision.rejected) ? billed : ""});
  }
  return table;
}

Report take_claim_step(const Session& session, ClaimStep step) {
  if (const std::string fault = fault_in_id(step.claim); !fault.empty()) throw Refusal("the claim's id {}", fault);
  UnitOfWork work(session, step.reason);
  const LogView& now = work.before;
  const Claim* known = find_in(now.reference().orders.claims, step.claim);
  if (known == nullptr && step.stage != ClaimStage::filed)
    throw Refusal("there is no claim {}; {} shows them all", step.claim, advice(Op::claim_list));
  Claim claim = known == nullptr ? Claim{} : *known;
  step.day = session.settings.at.date();
  if (step.stage != ClaimStage::filed) step.terms = claim.terms();
  Report report;
  if (const ClaimStep* taken = repeated_step(claim, step)) {
    report.announce(fmt::format("Nothing was recorded: claim {} was {} on {}, as event {}.", step.claim,
                                name_of(step.stage), taken->day.text(), taken->event));
  } else {
    if (known == nullptr) {
      require_fileable(step, session.settings.at, now.reference(),
                       [&](Date day) { return claimed_without_grounds(now, step.terms, day); });
    } else {
      require_may_follow(claim, step, now.reference());
    }
    claim.steps.push_back(step);
    append_anew(work, to_event(step, claim.steps.size()));
  }
  report.add(claim_table(now, {claim}, step.day));
  work.commit();
  return report;
}

Report list_claims(const LogView& view, Date today) {
  std::vector<Claim> claims;
  for (const auto& [id, claim] : view.reference().orders.claims) claims.push_back(claim);
  return listing(claim_table(view, claims, today), "There are no claims.", answer_at(today.text()));
}

}  // namespace tuos
