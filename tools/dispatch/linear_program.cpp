#include "tools/dispatch/linear_program.hpp"

#include <algorithm>
#include <memory>
#include <numeric>

#include <coin/Clp_C_Interface.h>

#include "domain/errors.hpp"

namespace tuos {
namespace {

using ClpModel = std::unique_ptr<Clp_Simplex, decltype(&::Clp_deleteModel)>;

std::vector<double> ends_of(const std::vector<Range>& ranges, double Range::* end) {
  constexpr double largest = std::numeric_limits<double>::max();
  std::vector<double> ends;
  ends.reserve(ranges.size());
  for (const Range& range : ranges) ends.push_back(std::clamp(range.*end, -largest, largest));
  return ends;
}

ClpModel loaded(const LinearProgram& program) {
  std::vector<CoinBigIndex> starts(program.columns.size() + 1);
  for (const auto& entry : program.entries) ++starts[entry.column + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<CoinBigIndex> next = starts;
  std::vector<int> rows(program.entries.size());
  std::vector<double> values(program.entries.size());
  for (const auto& entry : program.entries) {
    rows[next[entry.column]] = entry.row;
    values[next[entry.column]++] = entry.value;
  }
  ClpModel model(Clp_newModel(), Clp_deleteModel);
  Clp_setLogLevel(model.get(), 0);
  Clp_loadProblem(model.get(), static_cast<int>(program.columns.size()), static_cast<int>(program.rows.size()),
                  starts.data(), rows.data(), values.data(), ends_of(program.columns, &Range::least).data(),
                  ends_of(program.columns, &Range::most).data(), program.costs.data(),
                  ends_of(program.rows, &Range::least).data(), ends_of(program.rows, &Range::most).data());
  return model;
}

bool is_optimal(const ClpModel& model) {
  constexpr int empty_problem = 6;
  const int caution = Clp_secondaryStatus(model.get());
  return Clp_status(model.get()) == 0 && (caution == 0 || caution == empty_problem);
}

bool touches(double value, double end) { return std::abs(value - end) <= negligible; }

bool any_degenerate(const std::vector<Range>& ranges, const std::vector<std::uint8_t>& status,
                    const std::vector<double>& values) {
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    if (status[i] == LinearProgram::basic &&
        (touches(values[i], ranges[i].least) || touches(values[i], ranges[i].most)))
      return true;
  }
  return false;
}

void make_steps(std::vector<Range>& ranges, const std::vector<double>& values, const std::vector<double>& costs) {
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    ranges[i] = {touches(values[i], ranges[i].least) || costs[i] > negligible ? 0 : -unbounded,
                 touches(values[i], ranges[i].most) || costs[i] < -negligible ? 0 : unbounded};
  }
}

}  // namespace

int LinearProgram::add_column(Range range, double cost, Status status) {
  columns.push_back(range);
  costs.push_back(cost);
  basis.columns.push_back(status);
  return static_cast<int>(columns.size()) - 1;
}

int LinearProgram::add_row(Range range, Status status) {
  rows.push_back(range);
  basis.rows.push_back(status);
  return static_cast<int>(rows.size()) - 1;
}

std::vector<double> LinearProgram::sums(const std::vector<double>& values) const {
  std::vector<double> all(rows.size());
  for (const Entry& entry : entries) all[entry.row] += entry.value * values[entry.column];
  return all;
}

bool LinearProgram::is_degenerate(const Solution& best) const {
  return any_degenerate(columns, basis.columns, best.values) || any_degenerate(rows, basis.rows, best.sums);
}

void LinearProgram::step_from(const std::vector<double>& values, const Solution& best) {
  make_steps(columns, values, best.reduced_costs);
  make_steps(rows, sums(values), best.duals);
}

Solution solve(LinearProgram& program) {
  std::optional<Solution> found = solve_if_feasible(program);
  if (!found) throw Refusal("the solver found no feasible dispatch");
  return std::move(*found);
}

std::optional<Solution> solve_if_feasible(LinearProgram& program) {
  const std::size_t columns = program.columns.size();
  const std::size_t rows = program.rows.size();
  std::vector<std::uint8_t> start = program.basis.columns;
  start.insert(start.end(), program.basis.rows.begin(), program.basis.rows.end());
  ClpModel model = loaded(program);
  Clp_scaling(model.get(), 0);
  Clp_copyinStatus(model.get(), start.data());
  Clp_dual(model.get(), 0);
  if (!is_optimal(model)) {
    model = loaded(program);
    Clp_primal(model.get(), 0);
    Clp_scaling(model.get(), 0);
    Clp_primal(model.get(), 0);
  }
  if (Clp_isProvenPrimalInfeasible(model.get()) != 0) return std::nullopt;
  if (!is_optimal(model)) throw Refusal("the solver found no optimum (status {})", Clp_status(model.get()));
  const unsigned char* status = Clp_statusArray(model.get());
  constexpr int status_bits = 7;
  for (std::uint8_t& each : program.basis.columns) each = *status++ & status_bits;
  for (std::uint8_t& each : program.basis.rows) each = *status++ & status_bits;
  const auto copied = [](const double* first, std::size_t count) { return std::vector(first, first + count); };
  return Solution{.values = copied(Clp_getColSolution(model.get()), columns),
                  .reduced_costs = copied(Clp_getReducedCost(model.get()), columns),
                  .sums = copied(Clp_getRowActivity(model.get()), rows),
                  .duals = copied(Clp_getRowPrice(model.get()), rows)};
}

}  // namespace tuos
