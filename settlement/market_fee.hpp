#pragma once

#include "settlement/day_book.hpp"

namespace tuos {

/// The day's rate on what generators inject (Rules 2.10, 3.13.11.1(b); the base follows the market's practice).
/// The operator's side is added when the period is closed, as the sum of the rounded fees.
void post_market_fee(const MarketDay& market, Price rate, DayBook& book);

}  // namespace tuos
