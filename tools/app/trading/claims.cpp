#include "tools/app/trading/claims.hpp"

#include "events/reference_events.hpp"
#include "projections/public_lists.hpp"
#include "settlement/claim_dates.hpp"
#include "settlement/compensation.hpp"
#include "settlement/intervened.hpp"
#include "tools/app/gate/recording.hpp"
#include "tools/app/trading/must_run.hpp"

namespace tuos {
namespace {

SlotSet listed_as_constrained_on(const LogView& now, const std::string& node, Date day) {
  return value_in(public_lists_on(now, day).constrained_on, node).slots;
}

/// The claimed intervals of a day in which the node was not under the instruction that the claim rests on.
SlotSet without_grounds(const LogView& now, const ClaimTerms& terms, Date day) {
  const MarketDay market(now.day_inputs(day), now.setup(), Pricing::before_administration);
  const NodeDay* at = market.node(terms.node);
  if (at == nullptr || at->node.kind == NodeKind::customer) {
    throw Refusal("{} is not a registered generator or storage node on {}", printable(terms.node), day.text());
  }
  SlotSet slots = terms.intervals.slots_on(day);
  if (terms.kind == ClaimKind::must_run) return slots & ~must_run_slots(now, terms.node, day);
  if (terms.kind == ClaimKind::constrained_on) return {};
  if (terms.kind == ClaimKind::substituted) return slots & ~listed_as_constrained_on(now, terms.node, day);
  if (terms.kind == ClaimKind::redispatch) return slots & ~instructed_slots(now, terms.node, day);
  if (terms.kind == ClaimKind::displaced)
    return slots & ~(instructed_slots(now, terms.node, day) & must_run_slots_of_others(now, terms.node, day));
  const bool capped = terms.kind == ClaimKind::capped;
  const PriceCurve& prices = capped ? market.prices.at(terms.node) : *at->published;
  for_each_slot(prices.slots, [&](int slot) {
    if (prices.flag[slot] == (capped ? PriceFlag::capped : PriceFlag::administered)) slots.reset(slot);
  });
  return capped ? slots : slots & ~Intervened(now.reference(), day).of_node(at->node);
}

void require_no_overlap(const std::string& claim, const ClaimTerms& terms, const Orders& orders) {
  for (const auto& [id, other] : orders.claims) {
    const ClaimTerms& theirs = other.terms();
    if (id != claim && other.latest().stage != ClaimStage::rejected && theirs.node == terms.node &&
        theirs.intervals.first <= terms.intervals.last && terms.intervals.first <= theirs.intervals.last) {
      throw Refusal("claim {} already covers {} in some of those intervals", id, terms.node);
    }
  }
}

void check_filing(const LogView& now, const ClaimStep& filing, Moment at) {
  const ClaimTerms& terms = filing.terms;
  const Interval first = terms.intervals.first;
  const Interval last = terms.intervals.last;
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
      // In the order of ClaimKind.
      constexpr std::array grounds{"under intervention",
                                   "on the must-run list",
                                   "",
                                   "on the list of constrained-on units",
                                   "priced under the secondary cap",
                                   "under an instruction",
                                   "under an instruction, beside another unit on the must-run list,"};
      throw Refusal("{} was not {} in the interval ending {}", terms.node,
                    grounds.at(static_cast<std::size_t>(terms.kind)), Interval{day, first_slot(unfounded)}.text());
    }
  }
  require_no_overlap(filing.claim, terms, now.reference().orders);
}

void check_later_step(const Claim& claim, const ClaimStep& step, const Reference& reference) {
  const ClaimStep& latest = claim.latest();
  const bool decides = step.stage == ClaimStage::approved || step.stage == ClaimStage::rejected;
  const auto deadline = latest.stage == ClaimStage::reopened ? std::nullopt : last_decision_day(claim, reference.rules);
  const bool deemed = latest.stage == ClaimStage::complete && deadline && step.day > *deadline;
  if (step.stage == ClaimStage::reopened) {
    if (latest.stage <= ClaimStage::complete && !deemed)
      throw Refusal("claim {} is not yet decided, so it cannot be reopened", step.claim);
    require_no_overlap(step.claim, claim.terms(), reference.orders);
  } else if (latest.stage == ClaimStage::reopened ? !decides
                                                  : latest.stage > ClaimStage::complete || step.stage <= latest.stage) {
    throw Refusal("claim {} is already {}, and cannot be {} on other terms{}", step.claim, name_of(latest.stage),
                  name_of(step.stage), decides ? "; after a dispute, see `tuos claim reopen`" : "");
  }
  if (step.day < latest.day)
    throw Refusal("claim {} was {} on {}; check --at", step.claim, name_of(latest.stage), latest.day.text());
  if (deemed && step.stage != ClaimStage::reopened) {
    throw Refusal("claim {} is deemed approved: the last day to decide it was {} (APDM 4.2.3.4)", step.claim,
                  deadline->text());
  }
}

Table claim_table(const LogView& view, const std::vector<Claim>& claims, Date today) {
  const Rulebook& rules = view.reference().rules;
  Table table{{"claim"},    {"node"}, {"kind"}, {"intervals"}, {"state"}, {"decide_by"}, {"amount", Cells::decimal},
              {"billed_in"}};
  for (const Claim& claim : claims) {
    const ClaimStage stage = claim.latest().stage;
    const auto deadline = last_decision_day(claim, rules);
    const std::vector<ClaimDecision> decisions = decisions_on(claim, rules);
    const ClaimDecision decision = decisions.empty() ? ClaimDecision{} : decisions.back();
    const bool deemed = stage == ClaimStage::complete && today >= decision.day;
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

}  // namespace

Report take_claim_step(const Session& session, ClaimStep step) {
  if (const std::string fault = fault_in_id(step.claim); !fault.empty()) throw Refusal("the claim's id {}", fault);
  UnitOfWork work(session, step.reason);
  const LogView& now = work.before;
  const Claim* known = find_in(now.reference().orders.claims, step.claim);
  if (known == nullptr && step.stage != ClaimStage::filed)
    throw Refusal("there is no claim {}; `tuos claim list` shows them all", step.claim);
  Claim claim = known == nullptr ? Claim{} : *known;
  step.day = session.settings.at.date();
  if (step.stage != ClaimStage::filed) step.terms = claim.terms();
  const auto same = [&](const ClaimStep& taken) {
    // What was decided before a reopening can be decided again, and a claim can be reopened again.
    const bool is_past = taken.stage > ClaimStage::complete && &taken != &claim.latest();
    return !is_past && taken.stage == step.stage && taken.terms == step.terms && taken.amount == step.amount &&
           taken.rate == step.rate && taken.instalments == step.instalments;
  };
  Report report;
  if (const auto taken = std::ranges::find_if(claim.steps, same); taken != claim.steps.end()) {
    report.announce(fmt::format("Nothing was recorded: claim {} was {} on {}, as event {}.", step.claim,
                                name_of(step.stage), taken->day.text(), taken->event));
  } else {
    if (known == nullptr) {
      check_filing(now, step, session.settings.at);
    } else {
      check_later_step(claim, step, now.reference());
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
  Report report;
  report.add(claim_table(view, claims, today));
  if (claims.empty()) report.say("There are no claims.");
  return report;
}

}  // namespace tuos
