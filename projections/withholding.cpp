#include "projections/withholding.hpp"

#include "projections/run_allocation.hpp"

namespace tuos {

Withheld withheld_in(const LogView& view, Cycle cycle) {
  const std::vector<Run> runs = view.runs(cycle);
  if (runs.empty() || runs.back().order.id.kind == RunKind::preliminary) return {};
  if (runs.back().order.given)
    return withheld_in_opening(runs.back().lines(), find_in(view.cash().openings, std::optional(cycle)));
  return {.pairs = RunAllocation(view, runs.back().order.id).withheld()};
}

}  // namespace tuos
