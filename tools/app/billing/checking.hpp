#pragma once

#include "projections/reviewed_period.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// The review before a run, of the period's days before `today`. It appends nothing, and exits 3 if it finds anything.
Report check_period(const LogView& now, Period period, Date today);

/// The largest findings as cautions, and how many more there are.
std::vector<Message> finding_cautions(const LogView& now, Period period, const std::vector<ReviewFinding>& findings);

}  // namespace tuos
