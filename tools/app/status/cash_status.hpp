#pragma once

#include "projections/log_view.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// The money that is overdue, owed back or waiting to be paid out, for one period or for all, and the members that are
/// held or suspended.
Table cash_status(const LogView& now, Moment at, std::optional<Period> only);
/// Adds that table to a status report.
void add_cash_status(Table table, std::optional<Period> only, Report& report);

}  // namespace tuos
