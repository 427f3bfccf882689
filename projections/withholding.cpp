#include "projections/withholding.hpp"

#include "projections/run_allocation.hpp"

namespace tuos {

std::map<BuyerAndSeller, Money> withheld_in(const LogView& view, Cycle cycle) {
  const std::vector<Run> runs = view.runs(cycle);
  if (runs.empty() || runs.back().order.id.kind == RunKind::preliminary || runs.back().order.given) return {};
  return RunAllocation(view, runs.back().order.id).withheld();
}

}  // namespace tuos
