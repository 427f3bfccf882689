#include "tools/dispatch/interval_solver.hpp"

#include <algorithm>

namespace tuos {
namespace {

bool can_move(Range range) { return range.most - range.least > negligible; }

/// Whether anything that the basis holds at an end of its range could leave it at no cost.
bool any_free(const std::vector<Range>& ranges, const std::vector<std::uint8_t>& status,
              const std::vector<double>& costs) {
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    if (status[i] != LinearProgram::basic && can_move(ranges[i]) && std::abs(costs[i]) <= negligible) return true;
  }
  return false;
}

void hold_costly(std::vector<Range>& ranges, const std::vector<double>& costs) {
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    const double end = costs[i] > 0 ? ranges[i].least : ranges[i].most;
    if (std::abs(costs[i]) > negligible && std::isfinite(end)) ranges[i] = {end, end};
  }
}

/// Lowers a common level over the columns. One that stops it is capped there, and the rest go on.
void level(LinearProgram& optima, const std::vector<Formulation::Share>& open, std::vector<double>& values) {
  struct Lid {
    int row = 0;
    int column = 0;
    double full = 0;
  };
  LinearProgram program = optima;
  const int fill = program.add_column({.least = 0}, 1);
  std::vector<Lid> lids;
  for (const Formulation::Share& share : open) {
    for (const double full : {share.full.least, share.full.most}) {
      if (full == 0) continue;
      lids.push_back({program.add_row({.most = 0}), share.column, full});
      program.put(lids.back().row, share.column, full > 0 ? 1 : -1);
      program.put(lids.back().row, fill, -std::abs(full));
    }
  }
  while (!lids.empty()) {
    const Solution lowest = solve(program);
    const double height = std::max(lowest.values[fill], 0.0);
    const auto weight = [&](const Lid& lid) { return std::abs(lowest.duals[lid.row] * lid.full); };
    const double heaviest = weight(std::ranges::max(lids, {}, weight));
    std::erase_if(lids, [&](const Lid& lid) {
      if (height > negligible * negligible && weight(lid) < heaviest * negligible) return false;
      Range& range = program.columns[lid.column];
      const double reached = lowest.values[lid.column];
      if (lid.full > 0) range.most = std::clamp(std::max(height * lid.full, reached), range.least, range.most);
      if (lid.full < 0) range.least = std::clamp(std::min(height * lid.full, reached), range.least, range.most);
      optima.columns[lid.column] = range;
      program.rows[lid.row] = {};
      return true;
    });
    values.assign(lowest.values.begin(), lowest.values.end() - 1);
  }
}

}  // namespace

std::vector<double> share_ties(const Formulation& model, const Solution& best) {
  using enum Formulation::Tier;
  const LinearProgram& given = model.program;
  std::vector<double> values = best.values;
  if (!any_free(given.columns, given.basis.columns, best.reduced_costs) &&
      !any_free(given.rows, given.basis.rows, best.duals))
    return values;
  LinearProgram optima = given;
  hold_costly(optima.columns, best.reduced_costs);
  hold_costly(optima.rows, best.duals);
  std::ranges::fill(optima.costs, 0);
  for (const Formulation::Tier tier : {energy, reserves, links}) {
    std::vector<Formulation::Share> open;
    std::ranges::copy_if(model.shares, std::back_inserter(open), [&](const auto& share) {
      return share.tier == tier && can_move(optima.columns[share.column]);
    });
    if (!open.empty()) level(optima, open, values);
  }
  return values;
}

}  // namespace tuos
