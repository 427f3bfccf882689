#pragma once

#include "domain/public_lists.hpp"
#include "projections/log_view.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

// Questions about prices. None appends anything.

/// By region and for the system.
Report average_prices(const LogView& view, Average average, Date day);

/// The prices that settlement uses, for one node or all.
Report settlement_prices(const LogView& view, Date day, const std::string& node);

/// Exits 3 on a finding.
Report price_findings(const LogView& view, Date day);

/// Hour by hour: the system's two weighted prices, or one node's published price, and the flags. Unless `folder` is
/// empty, the chart is also written there.
Report period_prices(const LogView& view, Period period, const std::string& node, const std::string& folder);

}  // namespace tuos
