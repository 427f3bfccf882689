// The choice among several sets of prices that fit one dispatch.

#include <algorithm>
#include <numeric>
#include <random>

#include "tools/dispatch/interval_solver.hpp"

namespace tuos {
namespace {

/// Always the same numbers from 1 to 2, with no pattern that a network could share.
class Weights {
 public:
  Weights() = default;
  /// Its own numbers, which do not depend on what else is watched.
  explicit Weights(const Watch& watch) {
    std::seed_seq seed{watch.line, watch.trip};
    numbers_.seed(seed);
  }

  double next() { return 1 + std::ldexp(static_cast<double>(numbers_()), -32); }

 private:
  std::mt19937 numbers_;
};

/// The rows whose price is not yet settled. An uneven step up and the same step down find the same prices only if
/// there are no others.
std::vector<int> unsettled(LinearProgram& steps, std::vector<int> rows) {
  constexpr double least_difference = 1e-5;
  std::vector<int> found;
  while (!rows.empty()) {
    const auto prices_after = [&](double sign) {
      Weights weights;
      for (const int row : rows) steps.rows[row].least = steps.rows[row].most = sign * weights.next();
      std::vector<double> prices = solve(steps).duals;
      for (const int row : rows) steps.rows[row] = {0, 0};
      return prices;
    };
    const std::vector<double> up = prices_after(1);
    const std::vector<double> down = prices_after(-1);
    const auto moved =
        std::ranges::stable_partition(rows, [&](int row) { return std::abs(up[row] - down[row]) <= least_difference; });
    if (moved.empty()) break;
    found.insert(found.end(), moved.begin(), moved.end());
    rows.erase(moved.begin(), moved.end());
  }
  return found;
}

/// Supplies one MW free, wherever among these rows it saves most. That makes their highest price as low as it can be,
/// and an endless offer at that price then keeps it there. Returns the other rows.
std::vector<int> lower_highest(LinearProgram& steps, const std::vector<int>& rows) {
  LinearProgram gift = steps;
  const int total = gift.add_row({1, 1});
  for (const int row : rows) {
    const int share = gift.add_column({.least = 0}, 0);
    gift.put(row, share, 1);
    gift.put(total, share, 1);
  }
  const Solution lowest = solve(gift);
  const std::size_t first_share = steps.columns.size();
  std::vector<int> others;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (lowest.values[first_share + i] > negligible)
      steps.put(rows[i], steps.add_column({.least = 0}, lowest.duals[rows[i]]), 1);
    else
      others.push_back(rows[i]);
  }
  return others;
}

/// Loosens every limit a little, so that its shadow price is paid for and is kept small.
Solution with_least_shadows(const Formulation& model, LinearProgram& steps) {
  Weights weights;
  const auto loosen = [](Range& range, double by) { range = {range.least - by, range.most + by}; };
  const std::size_t first_watch_row = steps.rows.size() - model.watch_rows.size();
  for (const Formulation::OfPath& path : model.paths) loosen(steps.columns[path.flow], weights.next());
  for (std::size_t row = model.first_limit_row; row < first_watch_row; ++row) loosen(steps.rows[row], weights.next());
  for (const auto& [watch, row] : model.watch_rows) loosen(steps.rows[row], Weights(watch).next());
  return solve(steps);
}

}  // namespace

Solution choose_prices(const Formulation& model, LinearProgram steps) {
  std::vector<int> rows(model.market.network->buses.size());
  std::iota(rows.begin(), rows.end(), 0);
  for (const auto& requirement : model.requirement_rows) rows.push_back(requirement.second);
  for (rows = unsettled(steps, rows); !rows.empty();) rows = unsettled(steps, lower_highest(steps, rows));
  return with_least_shadows(model, steps);
}

}  // namespace tuos
