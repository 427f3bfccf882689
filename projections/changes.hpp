#pragma once

#include <vector>

#include "projections/log_view.hpp"

namespace tuos {

/// Whether events of its kind bear on any amount.
bool may_change_amounts(const Event& event);

/// The events after `since` that may change the period's amounts, in order and without their blocks: those of its
/// trading days and of the days it looks back at, those of the register, the rulebook and the orders, and the runs
/// whose holds it releases.
std::vector<Event> candidates_since(const LogView& now, Period period, Position since);

/// Those of them that bear on the period, without any that were voided again, and the batches of undated events that
/// left its register and parameters as they were.
std::vector<Event> changes_since(const LogView& now, Period period, Position since);

class UnchangedPeriods;

/// The same for a caller that asks about many periods of one view.
std::vector<Event> changes_since(const LogView& now, Period period, Position since, const UnchangedPeriods& unchanged);

}  // namespace tuos
