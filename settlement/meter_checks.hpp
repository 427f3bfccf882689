#pragma once

#include <vector>

#include "settlement/market_day.hpp"

// Validation and substitution of metering data (Rules 4.9). The tests and their limits are our assumptions.

namespace tuos {

enum class Anomaly : std::uint8_t { gap, spike, over_capacity, far_from_schedule };
constexpr auto names_of(Anomaly /*tag*/) { return name_list("gap", "spike", "over-capacity", "far-from-schedule"); }

/// Neighbouring intervals in which one node's flow is doubtful in one way.
struct Finding {
  std::string node;
  Anomaly anomaly = Anomaly::gap;
  IntervalRange intervals;
  std::string detail;  ///< Of its first interval.
};

std::vector<Finding> check_meters(const MarketDay& market);

/// Whether `actual` misses `expected` by more than both the percentage and the rulebook's least tolerance in MW.
bool beyond_tolerance(Energy actual, Energy expected, Percent tolerance, Energy least);

enum class Substitute : std::uint8_t { schedule, interpolate, previous_week };
constexpr auto names_of(Substitute /*tag*/) { return name_list("schedule", "interpolate", "previous-week"); }

/// Estimates for as many of the slots as the method can give. `week_before` is needed only for that method.
Series<Energy> estimate_flows(const NodeDay& at, const SlotSet& slots, Substitute method, const NodeDay* week_before);

}  // namespace tuos
