#pragma once

#include "projections/unchanged_periods.hpp"
#include "tools/app/status/status_item.hpp"

namespace tuos {

/// Where the billing of one period stands in one market.
struct PeriodStatus {
  Cycle cycle;
  std::vector<StatusItem> items;
  std::vector<std::string> warnings;
  bool needs_work = false;
};

/// For energy, and then for reserve if the period bills that apart.
std::vector<PeriodStatus> period_status(const LogView& now, const UnchangedPeriods& unchanged, Period period,
                                        Date today);

}  // namespace tuos
