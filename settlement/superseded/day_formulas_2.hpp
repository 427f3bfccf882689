#pragma once

#include "settlement/day_formulas.hpp"

namespace tuos {

/// Calculation 2, frozen. A release billed what its order's days then settled to, whatever the statements had held, to
/// the account's member of the day. Tax netted `held` and `released` like any other line. A claim ignored exemptions.
extern const DayFormulas day_formulas_2;

bool is_netted_2(Charge charge);
void post_releases_2(MarketDay& market, DayBook& book);
Exact no_exemption_2(const MarketDay& market, const NodeDay& at, const SlotSet& slots, Gaps& gaps);

}  // namespace tuos
