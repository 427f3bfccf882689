#include "tools/use_cases/trading/claims.hpp"

#include "events/reference_events.hpp"
#include "settlement/claim_dates.hpp"
#include "settlement/compensation.hpp"
#include "settlement/intervened.hpp"
#include "tools/use_cases/recording/recording.hpp"
#include "tools/use_cases/trading/must_run.hpp"

namespace tuos {
namespace {

/// The claimed intervals of a day in which the node was not under the instruction that the claim rests on.
SlotSet without_grounds(const Snapshot& now, const ClaimTerms& terms, Date day) {
  const MarketDay market(now.day_inputs(day), now.setup(), Pricing::before_administration);
  const NodeDay* at = market.node(terms.node);
  if (at == nullptr || at->node.kind == NodeKind::customer) {
    throw Refusal("{} is not a registered generator or storage node on {}", printable(terms.node), day.text());
  }
  SlotSet slots = terms.intervals.slots_on(day);
  if (terms.kind == ClaimKind::must_run) return slots & ~must_run_slots(now, terms.node, day);
  if (terms.kind == ClaimKind::constrained_on) return {};
  for_each_slot(at->published->slots, [&](int slot) {
    if (at->published->flag[slot] == PriceFlag::administered) slots.reset(slot);
  });
  return slots & ~Intervened(now.reference(), day).of_node(at->node);
}

void check_filing(const Snapshot& now, const ClaimStep& filing, Moment at) {
  const ClaimTerms& terms = filing.terms;
  const auto& [first, last] = terms.intervals;
  if (last < first || Period::containing(first.day) != Period::containing(last.day)) {
    throw Refusal("a claim's intervals must run forwards and lie in one billing period; file one for each period");
  }
  if (at < last.end()) throw Refusal("the claimed intervals have not ended at {}", at.text());
  if (const Date deadline = last_filing_day(terms, now.reference().rules); at.date() > deadline) {
    throw Refusal("the claim is waived: the last day to file it was {} ({})", deadline.text(),
                  terms.kind == ClaimKind::intervention ? "APDM 4.2.3.3" : "DC2017-04-0006 section 2");
  }
  for (Date day = first.day; day <= last.day; ++day) {
    if (const SlotSet unfounded = without_grounds(now, terms, day); unfounded.any()) {
      throw Refusal("{} was not {} in the interval ending {}", terms.node,
                    terms.kind == ClaimKind::must_run ? "on the must-run list" : "under intervention",
                    Interval{day, first_slot(unfounded)}.text());
    }
  }
  for (const auto& [id, other] : now.reference().orders.claims) {
    const ClaimTerms& theirs = other.terms();
    if (other.latest().stage != ClaimStage::rejected && theirs.node == terms.node && theirs.intervals.first <= last &&
        first <= theirs.intervals.last) {
      throw Refusal("claim {} already covers {} in some of those intervals", id, terms.node);
    }
  }
}

void check_later_step(const Claim& claim, const ClaimStep& step, const Rulebook& rules) {
  const ClaimStep& latest = claim.latest();
  if (latest.stage > ClaimStage::complete || step.stage <= latest.stage) {
    throw Refusal("claim {} is already {}, and cannot be {} on other terms", step.claim, name_of(latest.stage),
                  name_of(step.stage));
  }
  if (step.day < latest.day)
    throw Refusal("claim {} was {} on {}; check --at", step.claim, name_of(latest.stage), latest.day.text());
  if (const auto deadline = last_decision_day(claim, rules); deadline && step.day > *deadline) {
    throw Refusal("claim {} is deemed approved: the last day to decide it was {} (APDM 4.2.3.4)", step.claim,
                  deadline->text());
  }
}

Table claim_table(const Snapshot& snapshot, const std::vector<Claim>& claims, Date today) {
  const Rulebook& rules = snapshot.reference().rules;
  Table table{{"claim"},    {"node"}, {"kind"}, {"intervals"}, {"state"}, {"decide_by"}, {"amount", Cells::decimal},
              {"billed_in"}};
  for (const Claim& claim : claims) {
    const ClaimStage stage = claim.latest().stage;
    const auto deadline = last_decision_day(claim, rules);
    const auto approved = approval_day(claim, rules);
    const bool deemed = stage == ClaimStage::complete && today >= *approved;
    const Compensation due(claim, snapshot.setup());
    table.add({claim.latest().claim, claim.terms().node, name_of(claim.terms().kind), claim.terms().intervals.text(),
               deemed ? "deemed approved" : name_of(stage), deadline ? deadline->text() : "",
               stage == ClaimStage::rejected || due.gaps.stop_any_run() ? "" : due.amount.text(),
               deemed || stage == ClaimStage::approved ? Period::containing(*approved).plus(1).text() : ""});
  }
  return table;
}

}  // namespace

Report take_claim_step(const Session& session, ClaimStep step) {
  if (const std::string fault = fault_in_id(step.claim); !fault.empty()) throw Refusal("the claim's id {}", fault);
  Writing writing(session, step.reason);
  const Snapshot& now = writing.before;
  const Claim* known = find_in(now.reference().orders.claims, step.claim);
  if (known == nullptr && step.stage != ClaimStage::filed)
    throw Refusal("there is no claim {}; `tuos claim list` shows them all", step.claim);
  Claim claim = known == nullptr ? Claim{} : *known;
  step.day = session.settings.at.date();
  if (step.stage != ClaimStage::filed) step.terms = claim.terms();
  const auto same = [&](const ClaimStep& taken) {
    return taken.stage == step.stage && taken.terms == step.terms && taken.amount == step.amount;
  };
  Report report;
  if (const auto taken = std::ranges::find_if(claim.steps, same); taken != claim.steps.end()) {
    report.announce(fmt::format("Nothing was recorded: claim {} was {} on {}, as event {}.", step.claim,
                                name_of(step.stage), taken->day.text(), taken->event));
  } else {
    if (known == nullptr) {
      check_filing(now, step, session.settings.at);
    } else {
      check_later_step(claim, step, now.reference().rules);
    }
    claim.steps.push_back(step);
    append_anew(writing, to_event(step, claim.steps.size()));
  }
  report.add(claim_table(now, {claim}, step.day));
  writing.commit();
  return report;
}

Report list_claims(const Snapshot& snapshot, Date today) {
  std::vector<Claim> claims;
  for (const auto& [id, claim] : snapshot.reference().orders.claims) claims.push_back(claim);
  Report report;
  report.add(claim_table(snapshot, claims, today));
  if (claims.empty()) report.say("There are no claims.");
  return report;
}

}  // namespace tuos
