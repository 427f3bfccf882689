#pragma once

#include "projections/log_view.hpp"
#include "tools/app/status/status_item.hpp"

namespace tuos {

/// The money that is overdue, owed back or waiting to be paid out, for one period or for all, and the members that are
/// held or suspended.
std::vector<StatusItem> cash_status(const LogView& now, Moment at, std::optional<Period> only);

}  // namespace tuos
