#pragma once

#include <optional>

#include "settlement/meter_checks.hpp"
#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Some days, and one node or all.
struct NodeScope {
  std::vector<Date> days;
  std::string node;

  bool has(const std::string& id) const { return node.empty() || id == node; }
  /// Refuses a node that was never registered.
  void check(const Register& parties) const;
};

/// Gaps, spikes, flows over capacity and flows far from schedule (Rules 4.9).
Report check_meter_data(const LogView& view, const NodeScope& scope);

struct SubstitutionRequest {
  NodeScope scope;
  std::optional<Substitute> method;       ///< With none, each meter's agreed method, or else the schedule.
  std::optional<IntervalRange> replaced;  ///< Readings to replace. With none, the gaps are filled.
  std::string reason;
};

/// Records estimates as readings that are marked so (Rules 4.9). A later real reading replaces them. Refuses if the
/// method cannot give them all.
Report substitute_readings(const Session& session, const SubstitutionRequest& request);

/// Each generator's and battery's metered output against its schedule, or its instruction where it had one.
Report dispatch_report(const LogView& view, const NodeScope& scope);

}  // namespace tuos
