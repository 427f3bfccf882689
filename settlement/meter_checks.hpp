#pragma once

#include <vector>

#include "settlement/market_day.hpp"

// Validation and substitution of metering data (Rules 4.9). The tests and their limits are our assumptions.

namespace tuos {

enum class Anomaly : std::uint8_t { gap, spike, over_capacity, far_from_schedule };
constexpr auto names_of(Anomaly /*tag*/) { return name_list("gap", "spike", "over-capacity", "far-from-schedule"); }

/// Neighbouring intervals in which one node's flow is suspect in one way.
struct Finding {
  std::string node;
  Anomaly anomaly = Anomaly::gap;
  IntervalRange intervals;
  std::string detail;  ///< Of its first interval.
};

std::vector<Finding> check_meters(const MarketDay& market);

/// A generator's or a battery's metered output against what was expected of it: its instruction where it had one, and
/// else its schedule. The counts are of intervals.
struct DispatchedOutput {
  void add(const NodeDay& at, Date day, const Series<Power>& told, const Rulebook& rules);

  Energy scheduled;
  Energy expected;
  Energy metered;
  std::size_t instructed = 0;
  std::size_t outside = 0;  ///< Beyond the tolerance.
  std::size_t unknown = 0;  ///< With no reading or no schedule, and so left out.
};

enum class Substitute : std::uint8_t { schedule, interpolate, previous_week };
constexpr auto names_of(Substitute /*tag*/) { return name_list("schedule", "interpolate", "previous-week"); }

/// Those estimates for the `wanted` slots that say something new. Refuses if the method cannot give them all, or if one
/// would replace a notified correction. `week_before` is needed only for that method.
Series<Energy> new_estimates(const NodeDay& at, Date day, const SlotSet& wanted, Substitute method,
                             const NodeDay* week_before);

}  // namespace tuos
