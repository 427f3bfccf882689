#include "tools/dispatch/interval_solver.hpp"

#include "tools/dispatch/true_losses.hpp"

namespace tuos {

std::optional<Cleared> IntervalSolver::cleared_under(const IntervalMarket& market, Formulation::Limits limits) {
  Formulation model(market, limits);
  LinearProgram& program = model.program;
  LinearProgram::Basis& last = bases_[limits];
  const LinearProgram::Basis fresh = program.basis;
  bool warm = last.columns.size() == program.columns.size() && last.rows.size() == program.rows.size();
  if (warm) program.basis = last;
  Solution best = solve(program);
  TrueLosses losses(model);
  // The search for true losses ends near where it begins, so it must not begin from another interval.
  if (warm && losses.any_tempted(best.duals)) {
    program.basis = fresh;
    best = solve(program);
    warm = false;
  }
  last = program.basis;
  const auto is_insecure = [&](const std::vector<double>& values) {
    return limits != Formulation::Limits::none && model.watch_contingencies(values);
  };
  for (;; best = losses.solve_again()) {
    // It can be a contingency that first brings a price down to zero.
    if (warm && !model.watch_rows.empty() && losses.any_tempted(best.duals)) {
      last = {};
      return cleared_under(market, limits);
    }
    const auto is_dear = [&](const auto& path) {
      return std::abs(best.reduced_costs[path.flow]) >= market.coefficients.line - negligible;
    };
    if (limits == Formulation::Limits::firm && std::ranges::any_of(model.paths, is_dear)) return std::nullopt;
    if (is_insecure(best.values) || !losses.accept(best.values, best.duals)) continue;
    const std::vector<double> dispatch = share_ties(model, best);
    if (is_insecure(dispatch) || !losses.accept(dispatch, best.duals)) continue;
    return outcome_of(model, dispatch, pricing_run(model, best, dispatch));
  }
}

Cleared IntervalSolver::clear(const IntervalMarket& market) {
  std::optional<Cleared> cleared = cleared_under(market, Formulation::Limits::firm);
  return cleared ? std::move(*cleared) : cleared_under(market, Formulation::Limits::soft).value();
}

Price IntervalSolver::unconstrained_price(const IntervalMarket& market) {
  const Cleared cleared = cleared_under(market, Formulation::Limits::none).value();
  Wide paid = 0;
  Wide load = 0;
  for (const ClearedNode& node : cleared.nodes) {
    if (!node.mw.negative()) continue;
    paid -= Wide{node.at.price.units} * node.mw.units;
    load -= node.mw.units;
  }
  return load == 0 ? cleared.nodes.front().at.smp : Price{narrow(divide_half_even(paid, load))};
}

}  // namespace tuos
