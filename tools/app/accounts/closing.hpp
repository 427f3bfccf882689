#pragma once

#include "tools/app/accounts/journal_rows.hpp"
#include "tools/app/gate/unit_of_work.hpp"

// The month's close.
namespace tuos {

/// Fixes a calendar month's journal. It shows its checks, and raises a caution for each that fails.
Report close_month(const Session& session, Period month);

/// Withdraws a month's close, which must be the latest.
Report reopen_month(const Session& session, Period month, const std::string& reason);

/// Every close, with those that were reopened.
Report list_closes(const LogView& view, Date today);

/// For every close, reopened or not: the balances that it reported and the entries behind them, where either has
/// changed since.
Report changes_since_closing(const LogView& view);

/// The rows that are posted on these days, as the books are known at a time.
Report list_journal_rows(const LogView& view, DateRange days, Moment at);

/// A warning if the books up to a closed day are no longer as they were closed; or nothing.
std::vector<Message> differences_from_close(const LogView& view, Date day);

}  // namespace tuos
