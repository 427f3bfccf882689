#pragma once

#include <vector>

#include "settlement/market_day.hpp"

namespace tuos {

/// A generator or storage node, and the intervals in which it needs an administered price.
struct PriceWanted {
  NodeDay* at = nullptr;
  SlotSet slots;
};

/// Gives each its prices weighted by its injection in the same interval of the latest similar days that were not
/// administered (APDM 4.2.1.1, 4.2.1.2). With no injection in those it is the price of the latest such interval with
/// injection, and failing that their simple mean (APDM 4.2.1.4). With no history at all it notes a gap.
void apply_historical_prices(MarketDay& market, const std::vector<PriceWanted>& wanted);

}  // namespace tuos
