#include "tools/dispatch/interval_solver.hpp"

#include <algorithm>

namespace tuos {
namespace {

/// A connected system's balances, or one reserve's requirement. Its demand takes a step up or down. What no offer can
/// answer is met at the cap, or taken at the floor.
struct Demand {
  struct Row {
    int row = 0;
    int source = 0;
    int sink = 0;
  };
  enum class Stage : std::uint8_t { next, last, stuck };

  void add(int row, Range prices, LinearProgram& program) {
    // An offer at the very cap or floor goes first, by a margin that rounding removes.
    constexpr double margin = 2e-5;
    rows.push_back({row, program.add_column({}, prices.most + margin), program.add_column({}, margin - prices.least)});
    program.put(row, rows.back().source, 1);
    program.put(row, rows.back().sink, -1);
  }

  void apply(LinearProgram& program) const {
    const double size = stage == Stage::last ? -step_down : 1;
    for (const Row& each : rows) {
      program.rows[each.row] = {size, size};
      program.columns[each.source] = program.columns[each.sink] = {0, 2 * std::abs(size)};
    }
  }

  /// Returns whether it changed its stage.
  bool advance(const std::vector<double>& steps) {
    double met = 0;
    double taken = 0;
    for (const Row& each : rows) {
      met += steps[each.source];
      taken += steps[each.sink];
    }
    const Stage was = stage;
    if (was == Stage::next && met > negligible) stage = Stage::last;
    if (was == Stage::last && !may_rest_on_floor && taken > 0.9 * step_down * static_cast<double>(rows.size()))
      stage = Stage::stuck;
    return stage != was;
  }

  std::vector<Row> rows;
  Stage stage = Stage::next;
  double step_down = 1;
  bool may_rest_on_floor = false;
};

}  // namespace

Solution pricing_run(const Formulation& model, const Solution& best, const std::vector<double>& dispatch) {
  const auto is_violated = [&](const Formulation::Soft& soft) { return dispatch[soft.column] > negligible; };
  const LinearProgram& given = model.program;
  if (std::ranges::none_of(model.softs, is_violated) && !given.is_degenerate(best)) return best;
  const IntervalMarket& market = model.market;
  const std::vector<std::size_t>& system = market.network->system;
  // A relaxation must outweigh the steps of all the demands together.
  const double relaxation = 10 * static_cast<double>(system.size() + model.requirement_rows.size());
  LinearProgram program = given;
  program.step_from(dispatch, best);
  std::map<std::size_t, Demand> demands;
  for (std::size_t bus = 0; bus < system.size(); ++bus)
    demands[system[bus]].add(static_cast<int>(bus), market.coefficients.offers, program);
  for (std::size_t i = 0; i < model.requirement_rows.size(); ++i) {
    Demand& demand = demands[system.size() + i] = {.step_down = relaxation, .may_rest_on_floor = true};
    demand.add(model.requirement_rows[i].second, {0, market.coefficients.reserve_cap}, program);
  }
  for (const Formulation::Soft& soft : model.softs) {
    program.columns[soft.column] = {0, 0};
    program.costs[soft.column] = 0;
    if (!is_violated(soft)) continue;
    const auto its_system = [&]() -> Demand& { return demands[system[market.units[soft.index].bus]]; };
    switch (soft.kind) {
      case RunItem::load_shed: its_system().stage = Demand::Stage::last; break;
      case RunItem::curtailed: its_system().may_rest_on_floor = true; break;
      case RunItem::reserve_short: demands[system.size() + soft.index].stage = Demand::Stage::last; break;
      default: program.columns[soft.column].most = relaxation;
    }
  }
  while (true) {
    for (const auto& entry : demands) entry.second.apply(program);
    Solution step = solve(program);
    bool again = false;
    for (auto& entry : demands) again = entry.second.advance(step.values) || again;
    if (again) continue;
    if (!program.is_degenerate(step)) return step;
    program.step_from(step.values, step);
    return choose_prices(model, std::move(program));
  }
}

}  // namespace tuos
