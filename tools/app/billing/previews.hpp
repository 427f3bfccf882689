#pragma once

#include <optional>

#include "projections/log_view.hpp"
#include "tools/io/documents/report.hpp"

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

/// For when there is nothing to settle: refuses if that is because the view is of the reserve market.
void require_market(const LogView& view, Period period);

/// Refuses gaps, and a scope with nothing in it. The amounts are kept only in sum.
PeriodResult settle_preview(const LogView& view, const PreviewRequest& request);

/// The trading lines that a preliminary would have.
Report preview_lines(const LogView& view, const PreviewRequest& request);

/// Who gains and who loses if the alternative parameters are supposed instead of the base's.
Report what_if(const LogView& view, const PreviewRequest& base, const std::vector<Setting>& alternative);

}  // namespace tuos
