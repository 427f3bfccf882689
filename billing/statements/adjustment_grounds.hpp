#pragma once

#include "billing/statements/dispute.hpp"

namespace tuos {

// What an adjustment that is issued today may rest on (Rules 3.14.9). Each refuses grounds that have not yet arisen.

/// The dispute must be about that period and market, and at a step that gives grounds.
Grounds grounds_from_dispute(const Dispute& dispute, Cycle cycle, Date today, const Rulebook& rules);

/// With no dispute, the time runs from the day on which the operator learned of the error.
Grounds grounds_from_error(Date learned, Date today, const Rulebook& rules);

}  // namespace tuos
