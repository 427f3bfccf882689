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
  std::string detail;                ///< Of its first interval.
  std::optional<Substitute> agreed;  ///< How the node's readings of that day are to be substituted.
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

/// The method that the metering register holds for the node's meter on the day, if any (Appendix B1.2(d)).
std::optional<Substitute> agreed_substitute(const Register& parties, const Node& node, Date day);

struct ChosenMethod {
  Substitute method = Substitute::schedule;
  bool is_agreed = false;
};

/// The method that was asked for, or else the one that was agreed, or else the schedule.
ChosenMethod choose_method(std::optional<Substitute> asked, std::optional<Substitute> agreed);

/// Those estimates for the `wanted` slots that say something new. Refuses if the method cannot give them all, or if one
/// would replace a notified correction. `week_before` is needed only for that method.
Series<Energy> new_estimates(const NodeDay& at, Date day, const SlotSet& wanted, ChosenMethod chosen,
                             const NodeDay* week_before);

}  // namespace tuos
