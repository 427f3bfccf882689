#include "settlement/compensation.hpp"

#include "domain/apportion.hpp"
#include "settlement/claim_dates.hpp"
#include "settlement/rules.hpp"

namespace tuos {
namespace {

const Rule& compensation_rule = declare_rule({.charge = Charge::compensation,
                                              .name = "compensation",
                                              .clause = "APDM 4.2.3.2; DC2017-04-0006 section 2",
                                              .formula = "min({limit}, max({fuel} + {om} - {already_paid}, 0))",
                                              .labels = {"claim", "node", "kind", "intervals"},
                                              .figures = {"fuel", "om", "already_paid", "limit"},
                                              .timeless = true});

const Rule& compensation_recovery_rule =
    declare_rule({.charge = Charge::compensation_recovery,
                  .name = "compensation-recovery",
                  .clause = "APDM 4.2.3.6, by largest remainder",
                  .formula = "-{compensation} x {withdrawal} / {market_withdrawal}",
                  .labels = {"claim", "intervals"},
                  .figures = {"compensation", "withdrawal", "market_withdrawal"},
                  .timeless = true});

void post_claim(const Claim& claim, MarketDay& market, DayBook& book) {
  Compensation due(claim, market.setup);
  market.gaps.add(due.gaps.list());
  if (due.amount.zero() || due.gaps.stop_any_run()) return;
  const ClaimTerms& terms = claim.terms();
  const std::string& id = claim.latest().claim;
  std::vector<Position> events;
  for (const ClaimStep& step : claim.steps) events.push_back(step.event);
  book.post_once(compensation_rule, market.index_of(due.account), due.amount,
                 {{id, terms.node, name_of(terms.kind), terms.intervals.text(), terms.fuel.text(),
                   terms.operation.text(), due.paid.text(), due.limit.text()},
                  events});

  if (due.withdrawals.empty()) due.withdrawals[operator_account] = {narrow(Energy::one)};
  const Energy total = total_of(due.withdrawals);
  for (const auto& [account, share] : share_out(-due.amount, due.withdrawals)) {
    book.post_once(compensation_recovery_rule, market.index_of(account), share,
                   {{id, terms.intervals.text(), due.amount.text(), due.withdrawals.at(account).text(), total.text()},
                    {claim.latest().event}});
  }
}

}  // namespace

Compensation::Compensation(const Claim& claim, const Setup& setup) {
  const ClaimTerms& terms = claim.terms();
  Exact earned;
  for (Date day = terms.intervals.first.day; day <= terms.intervals.last.day; ++day) {
    const MarketDay then(setup.inputs_of(day), setup);
    const SlotSet slots = terms.intervals.slots_on(day);
    for (const Gap& gap : then.gaps.list()) gaps.note(gap.what, gap.subject, gap.day, gap.slots & slots);
    const NodeDay* claimant = then.node(terms.node);
    if (claimant == nullptr) {
      gaps.note(Missing::owner, terms.node, day, slots);
      continue;
    }
    if (account.empty()) account = claimant->node.account;
    for_each_slot(slots, [&](int slot) { earned += claimant->prices->price[slot] * claimant->quantity[slot]; });
    for (const NodeDay& at : then.nodes) {
      const bool neighbour = then.settlement_region(at.node.region) == then.settlement_region(claimant->node.region);
      if (at.node.kind != NodeKind::customer || !neighbour) continue;
      for_each_slot(slots, [&](int slot) {
        if (at.quantity[slot].negative()) withdrawals[at.node.account] -= at.quantity[slot];
      });
    }
  }
  paid = round_to_centavo(earned);
  const Money cap = std::max(terms.fuel + terms.operation - paid, Money{});
  limit = std::max(terms.fuel + terms.operation, cap);
  for (const ClaimStep& step : claim.steps) limit = std::min(limit, step.amount.value_or(limit));
  amount = std::min(limit, cap);
}

void post_compensation(MarketDay& market, DayBook& book) {
  const Period period = Period::containing(market.day);
  if (market.day != period.first_day()) return;
  for (const Claim* claim : claims_billed_in(period, market.setup.reference)) post_claim(*claim, market, book);
}

}  // namespace tuos
