#pragma once

#include "tools/dispatch/formulation.hpp"

namespace tuos {

/// Of all the solutions that cost as little as `best`, the one in which, tier by tier, the fullest column is as empty
/// as it can be, then the next fullest, and so on. There is only one, whichever `best` the solver happened to find.
std::vector<double> share_ties(const Formulation& model, const Solution& best);

}  // namespace tuos
