#pragma once

#include "settlement/day_formulas.hpp"

namespace tuos {

/// Calculation 1, frozen. Under intervention a node's kind decided its side, so each side was netted. The hourly
/// rulebook settled transmission rights on five-minute prices.
extern const DayFormulas day_formulas_1;

}  // namespace tuos
