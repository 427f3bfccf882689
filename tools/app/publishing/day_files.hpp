#pragma once

#include "projections/log_view.hpp"
#include "tools/app/publishing/public_file.hpp"

namespace tuos {

// The public files of one trading day (Rules 3.11.1.1, 3.11.1.3). Each needs a day that no gap has stopped.

/// The prices that settlement used with the schedules, the nodal prices that those replaced, zones' prices, and each
/// node's zone and reserve region.
void add_price_files(const MarketDay& market, PublicFiles& files);

/// Reserve prices, the schedules that are paid for, and requirements.
void add_reserve_files(const LogView& view, const MarketDay& market, PublicFiles& files);

/// Binding and violated constraints, outages and must-run lists.
void add_dispatch_files(const LogView& view, const MarketDay& market, PublicFiles& files);

PublicFile shared_amounts_file(Date day, const std::vector<SharedAmount>& shares);

}  // namespace tuos
