#include "projections/run_allocation.hpp"

#include <algorithm>

#include "billing/statements/opening.hpp"

namespace tuos {
namespace {

using TradesByMember = ByParty<ByParty<Trades>>;

/// An opening does not say who traded with whom.
Trades as_one_trade(const Lines& lines, const Party& party) {
  const auto amount = [&](Charge charge) { return value_in(lines, LineKey{party, charge}).amount; };
  const Money traded = value_in(totals_of(lines, is_trading), party);
  const Trade trade{.vatable = traded, .vat = amount(Charge::vat), .withholding_tax = amount(Charge::withholding_tax)};
  return traded.positive() ? Trades{.sales = trade} : Trades{.purchases = trade};
}

}  // namespace

RunAllocation::RunAllocation(const LogView& view, const RunId& id) : period_(id.period) {
  require_computed(view.run_header(id).run.order);
  std::vector<Run> runs = view.at(view.run_header(id).last_position()).runs(id.cycle());
  for (bool adjusts = true; adjusts && !runs.empty(); runs.pop_back()) {
    adjusts = runs.back().order.id.kind == RunKind::adjustment;
    if (runs.back().order.given) {
      opening_ = runs.back().lines();
      break;
    }
    LogView then = view.as_for(runs.back().order);
    Allocation allocation = then.billing(period_).allocation(then.billing(period_).billed_by(runs));
    stages_.push_back({std::move(then), std::move(allocation)});
  }
  std::ranges::reverse(stages_);
}

DateRange RunAllocation::days() const {
  DateRange all = period_.range();
  for (const Stage& stage : stages_) all.from = std::min(all.from, stage.allocation.days().from);
  return all;
}

ByParty<Trades> RunAllocation::trades_of(const Party& party) const {
  TradesByMember allocated;
  if (!opening_.empty()) allocated[party][{opening_counterparty, ""}] = as_one_trade(opening_, party);
  TradesByMember change;
  for (const Stage& stage : stages_) {
    const Billing billing = stage.then.billing(period_);
    change = stage.allocation.trades_of(party.account);
    for (const auto& [own, trades] : allocated) {
      ByParty<Trades>& changed = change[billing.addressee(own)];
      for (const auto& [other, each] : trades) changed[billing.addressee(other)].add(each, -1);
    }
    if (&stage == &stages_.back()) break;
    for (const auto& [own, trades] : change) {
      for (const auto& [other, each] : trades) allocated[own][other].add(each, 1);
    }
  }
  std::erase_if(change[party], [](const auto& entry) { return entry.second == Trades{}; });
  return std::move(change[party]);
}

}  // namespace tuos
