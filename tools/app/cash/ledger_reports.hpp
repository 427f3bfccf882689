#pragma once

#include "projections/log_view.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// The time that a question about the ledger is asked at.
struct LedgerTime {
  Moment at;
  bool as_it_stood = false;  ///< Whether all that happened later is left out.
};

/// What each member owes, has prepaid and is owed, and the default interest that is running.
Report ledger_balances(const LogView& view, const LedgerTime& time);

/// Every open debt, with what it is made of and how long it has been overdue.
Report ledger_ageing(const LogView& view, const LedgerTime& time);

/// Every entry in a member's account, with its event and a running balance.
Report member_history(const LogView& view, const std::string& member, const LedgerTime& time);

/// For a member that is not paid in full, or for all: who still owes it what.
Report who_owes(const LogView& view, const std::string& member, const LedgerTime& time);

/// What the regulator's orders hold, by account and market.
Report ledger_held(const LogView& view, const LedgerTime& time);

/// By period: the debts that are written off and not recovered, and what each creditor bears of them.
Report ledger_written_off(const LogView& view, const LedgerTime& time);

/// The money that passed between the operator and one member, or all, the latest first.
Report list_payments(const LogView& view, const std::string& member);

}  // namespace tuos
