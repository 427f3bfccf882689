#pragma once

#include "settlement/market_day.hpp"

namespace tuos {

// Price substitution and the secondary cap, worked out for prices that are not yet final. Both are known from the
// operator's data and from press reports, and docs/prices.md has them.

void apply_price_measures(MarketDay& market);

/// Where the cap meets a generator's administered price, the lower holds.
void cap_administered_price(MarketDay& market, NodeDay& at, const SlotSet& slots);

/// How many earlier days the cap's trigger reads. Zero unless it is computed.
int cap_look_back_days(const Rulebook& rules, Date day);

}  // namespace tuos
