#pragma once

#include "tools/dispatch/cleared.hpp"
#include "tools/dispatch/formulation.hpp"

namespace tuos {

/// Solves intervals one after another, each from the basis of the last, which only saves time: a result depends
/// on its own market alone.
class IntervalSolver {
 public:
  Cleared clear(const IntervalMarket& market);
  /// The load-weighted price of a dispatch with no limits on lines and links.
  Price unconstrained_price(const IntervalMarket& market);

 private:
  /// Empty if firm limits would not do.
  std::optional<Cleared> cleared_under(const IntervalMarket& market, Formulation::Limits limits);

  std::map<Formulation::Limits, LinearProgram::Basis> bases_;
};

// The solver's steps from an optimum to a result, in order.

/// Of all the solutions that cost as little as `best`, the one in which, tier by tier, the fullest column is as empty
/// as it can be, then the next fullest, and so on. There is only one, whichever `best` the solver happened to find.
std::vector<double> share_ties(const Formulation& model, const Solution& best);

/// The solution whose duals are the prices of a dispatch. `best` is the optimum that the model's basis belongs to.
///
/// If a constraint is violated, this is the automatic re-run of Rules 3.6.7. It also chooses among prices that are not
/// unique. Both ask what a very small change costs, so the programme is solved for a step away from the dispatch, in
/// which only the limits that the dispatch touches count. The step then has no size that could be too large or too
/// small.
Solution pricing_run(const Formulation& model, const Solution& best, const std::vector<double>& dispatch);

/// Of all the duals that are feasible in a programme of steps, those in which the highest price is as low as it can be,
/// then the next highest, and so on. Limits get the least shadow prices that explain those prices.
Solution choose_prices(const Formulation& model, LinearProgram steps);

/// Reads the schedules from a dispatch and the prices from its pricing run, and rounds them.
Cleared outcome_of(const Formulation& model, const std::vector<double>& dispatch, const Solution& pricing);

}  // namespace tuos
