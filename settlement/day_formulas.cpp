#include "settlement/day_formulas.hpp"

#include "settlement/administered_prices.hpp"
#include "settlement/rules.hpp"

namespace tuos {

const DayFormulas current_day_formulas{.paying_slots = withdrawing_slots, .rules_of = rules_of};

}  // namespace tuos
