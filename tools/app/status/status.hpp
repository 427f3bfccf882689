#pragma once

#include <optional>

#include "projections/proposals.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Gaps, deadlines, changes since billing and the worklist: for one period, or for every period that needs anything
/// done, however old, and the latest one.
Report status_report(const LogView& now, Moment at, std::optional<Period> only, const Obstacle& obstacle);

}  // namespace tuos
