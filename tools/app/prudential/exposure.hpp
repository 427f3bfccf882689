#pragma once

#include "projections/log_view.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Every member's maximum exposure, trading limit, actual exposure and shortfall.
Report prudential_report(const LogView& view, Moment at);

/// The same for one member, with every figure's parts, clauses and events.
Report explain_prudential(const LogView& view, const std::string& member, Moment at);

/// Exposure with trading that is not yet billed shown apart as an estimate, a warning when it nears the limit, and the
/// day on which it would reach the limit at the estimate's mean daily rate. For one member it has a row for each day
/// since billing; for all, a row each for today.
Report exposure_report(const LogView& view, const std::string& member, Moment at);

}  // namespace tuos
