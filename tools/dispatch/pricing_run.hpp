#pragma once

#include "tools/dispatch/formulation.hpp"

namespace tuos {

/// The solution whose duals are the prices of a dispatch. `best` is the optimum that the model's basis belongs to.
///
/// If a constraint is violated, this is the automatic re-run of Rules 3.6.7. It also chooses among prices that are not
/// unique. Both ask what a very small change costs, so the programme is solved for a step away from the dispatch, in
/// which only the limits that the dispatch touches count. The step then has no size that could be too large or too
/// small.
Solution pricing_run(const Formulation& model, const Solution& best, const std::vector<double>& dispatch);

}  // namespace tuos
