#pragma once

#include "tools/app/cash/ledger_reports.hpp"

// The operator's own books, on the facts now known.
namespace tuos {

/// The double entries in hledger's journal format.
Report ledger_journal(const LogView& view, const LedgerTime& time);

/// The same as a row for each account of each entry.
Report ledger_journal_rows(const LogView& view, const LedgerTime& time);

/// The balance of each of the operator's accounts, named as in the journal.
Report trial_balance(const LogView& view, const LedgerTime& time);

}  // namespace tuos
