#pragma once

#include <vector>

#include "billing/statements/bill.hpp"
#include "domain/run.hpp"

namespace tuos {

/// Raise this when a mended formula changes any result, and keep the old formula for runs that name the old number.
constexpr int current_calculation = 1;

/// The id of the next run of this kind. Refuses one that cannot be issued at `at` after the period's `earlier` runs.
RunId next_run(Period period, RunKind kind, Moment at, const std::vector<Run>& earlier);

void require_known_calculation(const RunOrder& order);

/// Draws up a run from the period as settled at the order's position (Rules 3.14.4, 3.14.5, 3.14.9). An adjustment is
/// the whole market afresh less all that was billed, and has no statements if nothing differs. Refuses gaps.
Run draw_up(const RunOrder& order, const PeriodResult& settled, const std::vector<Run>& earlier,
            const Reference& reference);

}  // namespace tuos
