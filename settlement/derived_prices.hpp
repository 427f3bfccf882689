#pragma once

#include "settlement/market_day.hpp"

// The steps from published prices to those that settlement uses, other than administered prices.

namespace tuos {

/// The customers of a pricing zone all pay its nodes' prices weighted by scheduled load (Rules 3.2.3.2, 3.10.3).
void apply_zonal_prices(MarketDay& market);

/// A price ordered by the regulator comes before any other.
void apply_ordered_prices(MarketDay& market);

/// A retail customer with no published price of its own takes its off-take point's.
void apply_offtake_prices(MarketDay& market);

}  // namespace tuos
