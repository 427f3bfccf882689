#pragma once

#include "tools/dispatch/cleared.hpp"

// Checks of an interval's schedules and prices that use no solver.

namespace tuos {

enum class DispatchCheck : std::uint8_t { feasible, price, merit };
constexpr auto names_of(DispatchCheck /*tag*/) { return name_list("feasible", "price", "merit"); }

struct DispatchFinding {
  DispatchCheck check = DispatchCheck::feasible;
  Interval interval;
  std::string subject;
  std::string detail;
};

/// That the result is feasible but for the violations that it declares, and optimal for each participant at its prices
/// (Rules 3.6.1.5(c)). The market's units must have their starts.
std::vector<DispatchFinding> check_result(const IntervalMarket& market, const Cleared& result);

/// The second part alone, for one unit. It needs no network. It finds energy and reserves that the participant would
/// rather have, given its offers and its own limits, if they gain it more than a centavo a MWh and lie more than
/// `tolerance_mw` away.
std::optional<DispatchFinding> check_merit(const IntervalMarket& market, std::size_t unit, const ClearedNode& node,
                                           const std::map<ReserveMarket, Price>& reserve_prices, double fixed,
                                           double tolerance_mw);

}  // namespace tuos
