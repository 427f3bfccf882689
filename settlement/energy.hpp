#pragma once

#include "settlement/day_book.hpp"

namespace tuos {

/// Price times settlement quantity at each of an account's nodes (Rules 3.13.7.1(a)).
void post_energy(const MarketDay& market, DayBook& book);

/// Reference price times contract quantity, taken from the seller and given to the buyer (Rules 3.13.7.1(b),
/// 3.13.1.2).
void post_contracts(const MarketDay& market, DayBook& book);

}  // namespace tuos
