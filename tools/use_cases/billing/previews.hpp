#pragma once

#include <optional>

#include "projections/snapshot.hpp"
#include "tools/documents/report.hpp"

// Questions about amounts. None appends anything.

namespace tuos {

struct PreviewRequest {
  Period period;
  std::optional<Date> day;
  Quantities quantities = Quantities::metered;
  std::vector<Setting> supposed;  ///< Parameters to take otherwise than the log has them.
};

/// The request's day, or else its period.
std::string scope_of(const PreviewRequest& request);

/// For when there is nothing to settle: refuses if that is because the snapshot is of the reserve market.
void require_market(const Snapshot& snapshot, Period period);

/// Refuses gaps, and a scope with nothing in it. The amounts are kept only in sum.
PeriodResult settle_preview(const Snapshot& snapshot, const PreviewRequest& request);

/// The trading lines that a preliminary would have.
Report preview_lines(const Snapshot& snapshot, const PreviewRequest& request);

/// Who gains and who loses if the alternative parameters are supposed instead of the base's.
Report what_if(const Snapshot& snapshot, const PreviewRequest& base, const std::vector<Setting>& alternative);

}  // namespace tuos
