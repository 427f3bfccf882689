#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "tools/dispatch/figures.hpp"

namespace tuos {

struct Solution {
  std::vector<double> values;
  std::vector<double> reduced_costs;
  std::vector<double> sums;
  std::vector<double> duals;  ///< What one more in a row's range costs.
};

/// Minimises cost over columns within their ranges, such that each row's sum is within its range.
struct LinearProgram {
  /// Where the simplex method starts. The numbers are Clp's.
  enum Status : std::uint8_t { basic = 1, at_least = 3 };
  struct Basis {
    std::vector<std::uint8_t> columns;
    std::vector<std::uint8_t> rows;
  };
  struct Entry {
    int row = 0;
    int column = 0;
    double value = 0;
  };

  int add_column(Range range, double cost, Status status = at_least);
  int add_row(Range range, Status status = basic);
  /// Needs a place that has no entry yet.
  void put(int row, int column, double value) { entries.push_back({row, column, value}); }
  std::vector<double> sums(const std::vector<double>& values) const;
  /// Whether other duals may fit the optimum that the basis belongs to.
  bool is_degenerate(const Solution& best) const;
  /// Turns ranges of values into ranges of steps from an optimum, in which only the limits that it touches count. The
  /// duals that are then feasible are exactly those that were optimal.
  void step_from(const std::vector<double>& values, const Solution& best);

  std::vector<Range> columns;
  std::vector<double> costs;
  std::vector<Range> rows;
  std::vector<Entry> entries;
  Basis basis;
};

/// Solves it with COIN-OR Clp, and leaves the optimal basis in it. Refuses if it finds no optimum.
Solution solve(LinearProgram& program);
/// The same, but empty if no values fit all the ranges.
std::optional<Solution> solve_if_feasible(LinearProgram& program);

}  // namespace tuos
