#pragma once

#include "settlement/day_formulas.hpp"

namespace tuos {

// A day as a member can settle it, from the public prices and its own readings and contracts.

/// For a `Setup` that names its own accounts.
extern const DayFormulas own_day_formulas;

/// Whether the price files hold a whole market in every interval: generation that covers the load and little more.
bool has_whole_schedules(const MarketDay& market);

/// Whether a day that is settled as a whole market seems to hold only some members' data: most of what was scheduled
/// has no meter, or one side of the market is all but missing.
bool seems_partial(const MarketDay& market);

}  // namespace tuos
