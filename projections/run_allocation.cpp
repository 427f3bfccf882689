#include "projections/run_allocation.hpp"

#include "billing/statements/bill.hpp"

namespace tuos {

RunAllocation::RunAllocation(const Snapshot& snapshot, const RunId& id) {
  std::vector<Run> runs = snapshot.at(snapshot.run_header(id).last_position()).runs(id.period);
  const auto allocate = [&](std::optional<Allocation>& allocation) {
    const Bill billed = billed_by(runs);
    allocation.emplace(billed.lines, billed.sales, id.period, snapshot.at(runs.back().order.position).reference());
    runs.pop_back();
  };
  allocate(after_);
  if (id.kind == RunKind::adjustment) allocate(before_);
}

ByName<Trades> RunAllocation::trades_of(const std::string& account) const {
  ByName<Trades> trades = after_.value().trades_of(account);
  for (const auto& [counterparty, earlier] : before_ ? before_->trades_of(account) : ByName<Trades>{}) {
    trades[counterparty].sales.add(earlier.sales, -1);
    trades[counterparty].purchases.add(earlier.purchases, -1);
  }
  std::erase_if(trades, [](const auto& entry) { return entry.second == Trades{}; });
  return trades;
}

}  // namespace tuos
