#pragma once

#include "billing/cash/ledger.hpp"
#include "billing/prudential/standing.hpp"
#include "projections/log_view.hpp"
#include "projections/own_projection.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// "suspended", "deregistered", "left", "exempt", or nothing.
std::string state_of(const CashRecords& cash, const std::string& member, const Standing& standing, Moment at);

/// Every member's maximum exposure, trading limit, actual exposure and shortfall.
Report prudential_report(const LogView& view, Moment at);

/// The same for one member, with every figure's parts, clauses and events.
Report explain_prudential(const LogView& view, const std::string& member, Moment at);

/// Its table. `awaited` says that the member is still to be assessed.
Table prudential_figures(const Books& books, const Ledger& ledger, const std::string& member, Moment at, bool awaited);

/// Exposure with trading that is not yet billed shown apart as an estimate, a warning when it nears the limit, and the
/// day on which it would reach the limit at the estimate's mean daily rate. For one member it has a row for each day
/// since billing; for all, a row each for today. With a change, a member's rows end in a projection to the last day
/// of the open period.
Report exposure_report(const LogView& view, const std::string& member, Moment at,
                       const StatedChange* supposed = nullptr);

}  // namespace tuos
