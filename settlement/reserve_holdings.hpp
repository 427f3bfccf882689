#pragma once

#include <vector>

#include "settlement/market_day.hpp"

namespace tuos {

/// One node's reserve of one category, with its region's prices.
struct ReserveHolding {
  const NodeDay* at = nullptr;
  ReserveCategory category = ReserveCategory::regulation_up;
  const ReserveSchedule* schedule = nullptr;
  const Series<Price>* prices = nullptr;
};

/// Notes a gap, and leaves the holding out, where its owner, its region or a price is missing.
std::vector<ReserveHolding> reserve_holdings(MarketDay& market);

}  // namespace tuos
