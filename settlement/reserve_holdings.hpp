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

/// What the market buys: all that is not contracted (Rules 3.13.5).
inline Power bought(const ReserveSchedule& schedule, int slot) {
  return std::max(schedule.scheduled[slot] - schedule.contracted[slot], Power{});
}

}  // namespace tuos
