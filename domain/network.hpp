#pragma once

#include <optional>
#include <string>

#include "domain/register.hpp"

// The market network model (Rules 3.2.1, Appendix A2), and what the System Operator imposes on it.

namespace tuos {

/// Per unit on a base of 100 MVA.
using Impedance = Fixed<struct PerUnit, 9>;
constexpr Impedance largest_impedance{1000 * 1'000'000'000LL};

struct Bus {
  std::string id;
  Region region = Region::luzon;
  DateRange days;

  bool operator==(const Bus&) const = default;
};

/// An AC line or a transformer. Its flow is positive from `from` to `to`.
struct AcLine {
  std::string id;
  std::string from;
  std::string to;
  Impedance reactance;
  Impedance resistance;
  Power limit;
  DateRange days;

  bool operator==(const AcLine&) const = default;
};

struct DcLink {
  std::string id;
  std::string from;
  std::string to;
  Power limit;
  Power reverse_limit;
  DateRange days;

  bool operator==(const DcLink&) const = default;
};

struct Outage {
  std::string id;
  std::string line;  ///< Or a link.
  IntervalRange intervals;

  bool operator==(const Outage&) const = default;
};

/// The loss of a line or a link, which the dispatch must survive (Rules 3.6.1.4(f), (k)).
struct Contingency {
  std::string id;
  std::string line;
  Percent rating{100 * Percent::one};  ///< How much of its limit each other line may then carry.
  bool lifted = false;                 ///< It is off the list on these days.
  DateRange days;

  bool operator==(const Contingency&) const = default;
};

/// Limits on either a node's output or the flow of a line or a link (Rules 3.5.13.1).
struct OverridingConstraint {
  std::string id;
  std::string node;
  std::string line;
  IntervalRange intervals;
  std::optional<Power> least;
  std::optional<Power> most;

  bool operator==(const OverridingConstraint&) const = default;
};

/// What a row of a recorded dispatch run tells of. Those from `load_shed` on are violations (Rules 3.6.2).
enum class RunItem : std::uint8_t {
  load,  ///< The whole market's. Every interval has this row.
  flow,
  start,  ///< The output that a plant ramped from.
  marginal_offer,
  binding_line,
  binding_ramp,
  binding_constraint,
  binding_contingency,  ///< A line that would be full after a contingency.
  load_shed,
  curtailed,
  reserve_short,
  over_limit,
  over_ramp,
  over_constraint,
  over_contingency
};
constexpr auto names_of(RunItem /*tag*/) {
  return name_list("load", "flow", "start", "marginal-offer", "binding-line", "binding-ramp", "binding-constraint",
                   "binding-contingency", "load-shed", "curtailed", "reserve-short", "over-limit", "over-ramp",
                   "over-constraint", "over-contingency");
}
constexpr bool is_violation(RunItem item) { return item >= RunItem::load_shed; }

}  // namespace tuos
