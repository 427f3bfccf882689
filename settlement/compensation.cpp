#include "settlement/compensation.hpp"

#include <utility>

#include "domain/apportion.hpp"
#include "settlement/claim_dates.hpp"
#include "settlement/day_formulas.hpp"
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
                  .timeless = true,
                  .is_share = true});

const Rule& compensation_part_rule =
    declare_rule({.charge = Charge::compensation,
                  .name = "compensation-part",
                  .clause = "APDM 4.2.3.2 and 4.2.3.5, by the market's practice",
                  .formula = "{part}",
                  .labels = {"claim", "node", "kind", "intervals", "instalment", "awarded_as"},
                  .figures = {"awarded", "awarded_before", "part"},
                  .timeless = true});

/// A publication knows a claim by the position of its filing, since its id may tell whose it is.
void note_recovery(const Claim& claim, Money amount, const Compensation& due, MarketDay& market, DayBook& book) {
  NotedShare noted{.shared = {.charge = Charge::compensation_recovery,
                              .item = fmt::format("claim {}", claim.steps.front().event),
                              .basis = ShareBasis::customer_withdrawal,
                              .intervals = claim.terms().intervals,
                              .regions = due.regions},
                   .is_private = true};
  std::vector<Exact> bases;
  for (const auto& [account, withdrawal] : due.withdrawals) {
    noted.sharers.push_back(market.index_of(account));
    bases.push_back(as_basis(withdrawal));
  }
  noted.shared.share_out(-amount, bases);
  book.shares.push_back(std::move(noted));
}

void post_recovery(const Claim& claim, Money amount, ByName<Energy> withdrawals, MarketDay& market, DayBook& book) {
  if (withdrawals.empty()) withdrawals[operator_account] = {narrow(Energy::one)};
  const Energy total = total_of(withdrawals);
  for (const auto& [account, share] : share_out(-amount, withdrawals)) {
    book.post_once(compensation_recovery_rule, market.index_of(account), share,
                   {{claim.latest().claim, claim.terms().intervals.text(), amount.text(),
                     withdrawals.at(account).text(), total.text()},
                    {claim.latest().event}});
  }
}

void post_claim(const Claim& claim, MarketDay& market, DayBook& book) {
  const Compensation due(claim, market.setup);
  if (market.is_published() && !due.account.empty() && !market.concerns(due.account)) return;
  if (market.is_published() && !due.gaps.list().empty()) {
    book.unknown[Charge::compensation] =
        fmt::format("claim {} needs the publication and the readings of its own days: {}", claim.latest().claim,
                    summarise(due.gaps.list()).front().text());
    return;
  }
  market.gaps.add(due.gaps.list());
  if (due.gaps.stop_any_run()) return;
  const ClaimTerms& terms = claim.terms();
  Working about{{claim.latest().claim, terms.node, name_of(terms.kind), terms.intervals.text()}};
  for (const ClaimStep& step : claim.steps) about.events.push_back(step.event);
  Money awarded;
  for (const ClaimDecision& decision : decisions_on(claim, market.setup.reference.rules)) {
    const Money before = std::exchange(awarded, due.amount(decision));
    const int instalment = decision.instalment_in(Period::containing(market.day));
    const Money equal{(awarded - before).units / decision.instalments};
    const Money part =
        instalment == decision.instalments ? awarded - before - Money{equal.units * (instalment - 1)} : equal;
    if (instalment == 0 || part.zero()) continue;
    Working working = about;
    const bool plain = !decision.rate && before.zero() && decision.instalments == 1;
    const std::string basis =
        decision.rejected ? "rejected"
        : decision.rate   ? decision.rate->text() + " x " + due.net_injection.text() + " MWh"
                          : fmt::format("costs less {} paid, up to {}", due.paid.text(), due.limit(decision).text());
    if (plain) {
      working.values.insert(working.values.end(),
                            {terms.fuel.text(), terms.operation.text(), due.paid.text(), due.limit(decision).text()});
    } else {
      working.values.insert(working.values.end(), {fmt::format("{} of {}", instalment, decision.instalments), basis,
                                                   awarded.text(), before.text(), part.text()});
    }
    book.post_once(plain ? compensation_rule : compensation_part_rule, market.index_of(due.account), part, working);
    if (market.setup.own == nullptr) post_recovery(claim, part, due.withdrawals, market, book);
    if (market.setup.notes_shares && !due.withdrawals.empty()) note_recovery(claim, part, due, market, book);
  }
}

/// A contract counts against the seller's node that it names, or else against all of them by their injection.
Energy sold_from(const MarketDay& market, const NodeDay& at, int slot) {
  Energy sold;
  for (const ContractDay& contract : market.contracts) {
    if (contract.seller != at.account || !contract.declared->slots[slot]) continue;
    const Energy declared = contract.declared->value[slot];
    const NodeDay* source =
        market.node(contract.nodes->seller.empty() ? contract.nodes->reference : contract.nodes->seller);
    if (source != nullptr && source->account == at.account) {
      sold += source == &at ? declared : Energy{};
      continue;
    }
    Energy injected;
    for (const NodeDay& other : market.nodes)
      injected += other.account == at.account ? std::max(other.quantity[slot], Energy{}) : Energy{};
    if (at.quantity[slot].positive())
      sold += {narrow(scale_half_even(declared.units, at.quantity[slot].units, injected.units))};
  }
  return sold;
}

}  // namespace

Compensation::Compensation(const Claim& claim, const Setup& setup)
    : costs_(claim.terms().fuel + claim.terms().operation), asked_(claim.steps.front().amount) {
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
    regions = then.regions_in(then.settlement_region(claimant->node.region));
    if (!then.knows_whole_market()) gaps.note(Missing::price, terms.node, day, slots);
    earned += setup.formulas.exempted(then, *claimant, slots, gaps);
    for_each_slot(slots, [&](int slot) {
      earned += claimant->prices->price[slot] * claimant->quantity[slot];
      net_injection += std::max(claimant->quantity[slot] - sold_from(then, *claimant, slot), Energy{});
    });
    for (const NodeDay& at : then.nodes) {
      const bool neighbour = then.settlement_region(at.node.region) == then.settlement_region(claimant->node.region);
      if (at.node.kind != NodeKind::customer || !neighbour) continue;
      for_each_slot(slots, [&](int slot) {
        if (at.quantity[slot].negative()) withdrawals[at.node.account] -= at.quantity[slot];
      });
    }
  }
  paid = round_to_centavo(earned);
}

Money Compensation::limit(const ClaimDecision& decision) const {
  const Money most = std::max(costs_, costs_ - paid);
  return std::min({most, asked_.value_or(most), decision.amount.value_or(most)});
}

Money Compensation::amount(const ClaimDecision& decision) const {
  if (decision.rejected) return {};
  if (!decision.rate) return std::min(limit(decision), std::max(costs_ - paid, Money{}));
  const Money at_rate = round_to_centavo(*decision.rate * net_injection);
  return std::min(at_rate, asked_.value_or(at_rate));
}

void post_compensation(MarketDay& market, DayBook& book) {
  const Period period = Period::containing(market.day);
  if (market.day != period.first_day() || !market.knows_whole_market()) return;
  for (const Claim* claim : claims_billed_in(period, market.setup.reference)) post_claim(*claim, market, book);
}

}  // namespace tuos
