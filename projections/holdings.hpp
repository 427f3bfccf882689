#pragma once

#include <vector>

#include "billing/review/review.hpp"
#include "projections/log_view.hpp"

// What issued statements hold by order of the regulator, and the releases that rest on them.

namespace tuos {

class UnchangedPeriods;

/// By the final and the adjustments in force. With no final, nothing is held.
HeldPeriod held_in(const LogView& view, Cycle cycle);

/// The runs and openings after a position on which a period's releases rest, and the voidings of any, in order.
std::vector<Event> holding_runs_since(const LogView& now, Cycle cycle, Position since);

/// A finding for each of a period's releases whose hold the statements have not billed as it now settles.
/// `unchanged` only saves time.
std::vector<ReviewFinding> unheld_releases(const LogView& now, Period period,
                                           const UnchangedPeriods* unchanged = nullptr);

/// A caution for each run that stays in force, and has released what one of the voided runs held.
std::vector<Message> releases_left_standing(const LogView& before, const LogView& after,
                                            const std::vector<Event>& voided);

}  // namespace tuos
