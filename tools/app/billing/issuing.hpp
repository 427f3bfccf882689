#pragma once

#include <optional>

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

struct IssueRequest {
  Period period;
  RunKind kind = RunKind::preliminary;
  /// The rest is for adjustments.
  std::string dispute;
  std::string reason;
  std::optional<Date> learned;
  std::string override_reason;
  Market market = Market::energy;  ///< For any kind.
};

/// Issues a run. It is computed while holding the writer's lock, so no event can land between the position it is
/// decided on and its header. A preliminary or an adjustment that would add nothing is not issued.
/// The findings of the review are its cautions.
Report issue_run(const Session& session, const IssueRequest& request);

/// The day on which the operator is taken to have learned that a billed period is wrong: that of the first change.
Date learned_on(const std::vector<Event>& changes, Date otherwise);

}  // namespace tuos
