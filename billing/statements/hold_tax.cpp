#include "billing/statements/hold_tax.hpp"

#include "billing/statements/bill.hpp"
#include "domain/apportion.hpp"

namespace tuos {
namespace {

/// What an order adds to each party's pooled lines: all but what it takes off other charges.
ByParty<Money> pooled_parts(const ByParty<OnHold>& holds) {
  ByParty<Money> parts;
  for (const auto& [party, held] : holds) {
    parts[party] += held.amount - total_of(held.charged);
    for (const auto& [payer, amount] : held.charged) parts[payer] += amount;
  }
  return parts;
}

/// An amount with no side of its own is divided as the party's sales and purchases are.
Money part_in_sales(Money amount, const Party& party, const HeldPeriod& settled) {
  const Money sales = value_in(settled.sales, party);
  const Money purchases = sales - value_in(settled.totals, party);
  return sales.zero() ? Money{} : Money{narrow(scale_half_even(amount.units, sales.units, (sales + purchases).units))};
}

/// What is sold is never negative, and never less than the total.
void bound_sales(ByParty<Money>& sales, const ByParty<Money>& totals) {
  for (const auto& [party, total] : totals) sales[party] = std::max(sales[party], total);
  std::erase_if(sales, [](const auto& entry) { return !entry.second.positive(); });
}

}  // namespace

HeldPeriod held_period_of(const PeriodResult& settled, const Lines& lines, const ByParty<Money>& sales, Period period) {
  HeldPeriod held{.period = period, .sales = sales, .totals = totals_of(lines, is_pooled)};
  const ByName<ByParty<HeldTerms>> orders = settled.held();
  const ByParty<HourlyNets> nets = orders.empty() ? ByParty<HourlyNets>() : settled.nets();
  for (const auto& [order, parties] : orders) {
    ByParty<OnHold> holds;
    for (const auto& [party, terms] : parties) {
      holds[party].amount = terms.amount;
      for (const auto& [payer, amount] : terms.charged) holds[party].charged[payer] = round_to_centavo(amount);
    }
    for (const auto& [party, pooled] : pooled_parts(holds)) {
      HeldTerms terms = value_in(parties, party);
      (value_in(nets, party).timeless.positive() ? terms.sold : terms.bought) += terms.timeless;
      const Money sold = round_to_centavo(terms.sold);
      holds[party].sales = sold + part_in_sales(pooled - sold - round_to_centavo(terms.bought), party, held);
    }
    add_holds(held.holds, {{order, holds}});
  }
  return held;
}

HeldPeriod held_period_of(const std::vector<Run>& runs, Period period) {
  HeldPeriod held{.period = period};
  for (const Run& run : runs) {
    if (run.order.id.kind == RunKind::preliminary) continue;
    for (const auto& [party, total] : totals_of(run.lines(), is_pooled)) held.totals[party] += total;
    for (const Statement& statement : run.statements) {
      held.sales[statement.party()] += statement.sales;
      for (const auto& [order, each] : statement.holds) add_hold(held.holds, order, statement.party(), each);
    }
  }
  // Only an opening can leave a remainder, or be without the sides of its holds.
  if (const Money rest = total_of(held.totals); !rest.zero()) held.totals[operator_party()] -= rest;
  bound_sales(held.sales, held.totals);
  if (runs.empty() || !runs.back().order.given) return held;
  for (auto& entry : held.holds) {
    for (auto& [party, each] : entry.second) each.sales = part_in_sales(each.amount, party, held);
  }
  return held;
}

Trading billed_trading(const HeldPeriod& held) {
  ByParty<Money> sales = held.sales;
  ByParty<Money> totals = held.totals;
  std::vector<Trading::Pair> pairs;
  for (const auto& [order, holds] : held.holds) {
    for (const auto& [party, pooled] : pooled_parts(holds)) totals[party] += pooled;
    for (const auto& [party, each] : holds) {
      sales[party] += each.sales;
      for (const auto& [payer, amount] : each.charged)
        pairs.push_back({.buyer = payer, .seller = party, .amount = amount});
    }
  }
  bound_sales(sales, totals);
  Trading trading = pooled_trading(sales, totals);
  trading.pairs = std::move(pairs);
  return trading;
}

Allocation allocation_of(const ReleasedPart& part, const Reference& reference) {
  const HeldPeriod& before = part.before;
  Allocation change(billed_trading({before.period, before.sales, before.totals, part.after}), before.period, reference);
  change.add({billed_trading(before), before.period, reference}, -1);
  return change;
}

ByParty<Money> tax_on_holds(const HeldPeriod& held, const Reference& reference) {
  if (held.holds.empty()) return {};
  return totals_of(difference({}, allocation_of({.before = held}, reference).tax_lines()), is_tax);
}

}  // namespace tuos
