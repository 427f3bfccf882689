#include "settlement/claim_steps.hpp"

#include "domain/errors.hpp"
#include "domain/text.hpp"
#include "settlement/claim_dates.hpp"
#include "settlement/intervened.hpp"

namespace tuos {
namespace {

void require_no_overlap(const std::string& claim, const ClaimTerms& terms, const Orders& orders) {
  for (const auto& [id, other] : orders.claims) {
    const ClaimTerms& theirs = other.terms();
    if (id != claim && other.latest().stage != ClaimStage::rejected && theirs.node == terms.node &&
        theirs.intervals.overlaps(terms.intervals)) {
      throw Refusal("claim {} already covers {} in some of those intervals", id, terms.node);
    }
  }
}

const char* grounds_in_words(ClaimKind kind) {
  switch (kind) {
    case ClaimKind::intervention: return "under intervention";
    case ClaimKind::must_run: return "on the must-run list";
    case ClaimKind::substituted: return "on the list of constrained-on units";
    case ClaimKind::capped: return "priced under the secondary cap";
    case ClaimKind::redispatch: return "under an instruction";
    case ClaimKind::displaced: return "under an instruction, beside another unit on the must-run list,";
    case ClaimKind::constrained_on: break;
  }
  return "constrained on";
}

}  // namespace

SlotSet without_grounds(const ClaimTerms& terms, const MarketDay& market, const ClaimEvidence& evidence) {
  const NodeDay* at = market.node(terms.node);
  if (at == nullptr || at->node.kind == NodeKind::customer)
    throw Refusal("{} is not a registered generator or storage node on {}", printable(terms.node), market.day.text());
  SlotSet slots = terms.intervals.slots_on(market.day);
  const SlotSet instructed = value_in(evidence.instructed, terms.node);
  if (terms.kind == ClaimKind::must_run) return slots & ~value_in(evidence.must_run, terms.node);
  if (terms.kind == ClaimKind::constrained_on) return {};
  if (terms.kind == ClaimKind::substituted) return slots & ~evidence.constrained_on;
  if (terms.kind == ClaimKind::redispatch) return slots & ~instructed;
  if (terms.kind == ClaimKind::displaced) {
    SlotSet of_others;
    for (const auto& [node, listed] : evidence.must_run) of_others |= node == terms.node ? SlotSet() : listed;
    return slots & ~(instructed & of_others);
  }
  const bool capped = terms.kind == ClaimKind::capped;
  const PriceCurve& prices = capped ? market.prices.at(terms.node) : *at->published;
  for_each_slot(prices.slots, [&](int slot) {
    if (prices.flag[slot] == (capped ? PriceFlag::capped : PriceFlag::administered)) slots.reset(slot);
  });
  return capped ? slots : slots & ~Intervened(market.setup.reference, market.day).of_node(at->node);
}

void require_fileable(const ClaimStep& filing, Moment at, const Reference& reference,
                      const std::function<SlotSet(Date)>& unfounded_on) {
  const ClaimTerms& terms = filing.terms;
  const Interval first = terms.intervals.first;
  const Interval last = terms.intervals.last;
  if (last < first || Period::containing(first.day) != Period::containing(last.day)) {
    throw Refusal("a claim's intervals must run forwards and lie in one billing period; file one for each period");
  }
  if (at < last.end()) throw Refusal("the claimed intervals have not ended at {}", at.text());
  if (const Date deadline = last_filing_day(terms, reference.rules); at.date() > deadline) {
    throw Refusal("the claim is waived: the last day to file it was {} ({})", deadline.text(),
                  terms.kind == ClaimKind::intervention ? "APDM 4.2.3.3" : "DC2017-04-0006 section 2");
  }
  for (Date day = first.day; day <= last.day; ++day) {
    if (const SlotSet unfounded = unfounded_on(day); unfounded.any()) {
      throw Refusal("{} was not {} in the interval ending {}", terms.node, grounds_in_words(terms.kind),
                    Interval{day, first_slot(unfounded)}.text());
    }
  }
  require_no_overlap(filing.claim, terms, reference.orders);
}

void require_may_follow(const Claim& claim, const ClaimStep& step, const Reference& reference) {
  const ClaimStep& latest = claim.latest();
  const bool decides = step.stage == ClaimStage::approved || step.stage == ClaimStage::rejected;
  const bool deemed = is_deemed_approved(claim, step.day, reference.rules);
  if (step.stage == ClaimStage::reopened) {
    if (latest.stage <= ClaimStage::complete && !deemed)
      throw Refusal("claim {} is not yet decided, so it cannot be reopened", step.claim);
    require_no_overlap(step.claim, claim.terms(), reference.orders);
  } else if (latest.stage == ClaimStage::reopened ? !decides
                                                  : latest.stage > ClaimStage::complete || step.stage <= latest.stage) {
    throw Refusal("claim {} is already {}, and cannot be {} on other terms{}", step.claim, name_of(latest.stage),
                  name_of(step.stage),
                  decides ? "; after a dispute, see " + advice(Op::claim_reopen, {{"id", step.claim}}) : Message());
  }
  if (step.day < latest.day)
    throw Refusal("claim {} was {} on {}; check {}", step.claim, name_of(latest.stage), latest.day.text(), input("at"));
  if (deemed && step.stage != ClaimStage::reopened) {
    throw Refusal("claim {} is deemed approved: the last day to decide it was {} (APDM 4.2.3.4)", step.claim,
                  last_decision_day(claim, reference.rules).value().text());
  }
}

const ClaimStep* repeated_step(const Claim& claim, const ClaimStep& step) {
  for (const ClaimStep& taken : claim.steps) {
    // What was decided before a reopening can be decided again, and a claim can be reopened again.
    const bool is_past = taken.stage > ClaimStage::complete && &taken != &claim.latest();
    if (!is_past && taken.stage == step.stage && taken.terms == step.terms && taken.amount == step.amount &&
        taken.rate == step.rate && taken.instalments == step.instalments)
      return &taken;
  }
  return nullptr;
}

bool is_deemed_approved(const Claim& claim, Date today, const Rulebook& rules) {
  return claim.latest().stage == ClaimStage::complete && today > last_decision_day(claim, rules).value();
}

}  // namespace tuos
