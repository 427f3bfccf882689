#include "projections/run_allocation.hpp"

#include <algorithm>

namespace tuos {
namespace {

using TradesByMember = ByParty<ByParty<Trades>>;

void add_trades(Trades& sum, const Trades& more, int sign) {
  sum.sales.add(more.sales, sign);
  sum.purchases.add(more.purchases, sign);
}

}  // namespace

RunAllocation::RunAllocation(const Snapshot& snapshot, const RunId& id) : period_(id.period) {
  std::vector<Run> runs = snapshot.at(snapshot.run_header(id).last_position()).runs(id.period);
  for (bool adjusts = true; adjusts && !runs.empty(); runs.pop_back()) {
    adjusts = runs.back().order.id.kind == RunKind::adjustment;
    Snapshot then = snapshot.as_for(runs.back().order);
    Allocation allocation = then.billing(period_).allocation(then.billing(period_).billed_by(runs));
    stages_.push_back({std::move(then), std::move(allocation)});
  }
  std::ranges::reverse(stages_);
}

ByParty<Trades> RunAllocation::trades_of(const Party& party) const {
  TradesByMember allocated;
  TradesByMember change;
  for (const Stage& stage : stages_) {
    const Billing billing = stage.then.billing(period_);
    change = stage.allocation.trades_of(party.account);
    for (const auto& [own, trades] : allocated) {
      ByParty<Trades>& changed = change[billing.addressee(own)];
      for (const auto& [other, each] : trades) add_trades(changed[billing.addressee(other)], each, -1);
    }
    for (const auto& [own, trades] : change) {
      for (const auto& [other, each] : trades) add_trades(allocated[own][other], each, 1);
    }
  }
  std::erase_if(change[party], [](const auto& entry) { return entry.second == Trades{}; });
  return change[party];
}

}  // namespace tuos
