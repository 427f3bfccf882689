#pragma once

#include "tools/dispatch/cleared.hpp"
#include "tools/dispatch/formulation.hpp"

namespace tuos {

/// Reads the schedules from a dispatch and the prices from its pricing run, and rounds them.
Cleared outcome_of(const Formulation& model, const std::vector<double>& dispatch, const Solution& pricing);

}  // namespace tuos
