#pragma once

#include "projections/snapshot.hpp"
#include "tools/documents/report.hpp"

namespace tuos {

/// Adds to a status report the money that is overdue, owed back or waiting to be paid out, for one period or for all,
/// and the members that are held or suspended.
void add_cash_status(const Snapshot& now, Moment at, std::optional<Period> only, Report& report);

}  // namespace tuos
