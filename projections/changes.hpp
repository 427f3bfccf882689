#pragma once

#include <vector>

#include "projections/snapshot.hpp"

namespace tuos {

/// Whether any day of the period would be settled under another register or other parameters.
bool settles_differently(const Reference& before, const Reference& after, Period period);

/// The events after `since` that may change the period's amounts, in order and without their blocks: those of its
/// trading days, and those of the register and the parameters.
std::vector<Event> candidates_since(const Snapshot& now, Period period, Position since);

/// The same, without the batches of undated events that left the period's register and parameters as they were.
std::vector<Event> changes_since(const Snapshot& now, Period period, Position since);

}  // namespace tuos
