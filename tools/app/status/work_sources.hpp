#pragma once

#include "billing/cash/ledger.hpp"
#include "tools/app/status/work_item.hpp"

// Each adds the work of one subject, for the operator or for a member. That of billing comes with `period_status`.

namespace tuos {

/// Disputes, claims and declarations, and for a member the preliminaries that it can still have corrected.
void add_case_work(const WorkScope& scope, Work& work);

/// Payments that fall due or are overdue, drawdowns, payouts and their lists. Needs a ledger as known at the
/// scope's time, as the next does.
void add_cash_work(const WorkScope& scope, const Books& books, const Ledger& ledger, Work& work);

/// Notices, expiring security, suspensions, and what joiners and leavers have left to do.
void add_security_work(const WorkScope& scope, const Books& books, const Ledger& ledger, Work& work);

/// For an operator that has registered its bank account: statements that are missing or late, entries in suspense,
/// records that the bank has not shown, payees with no account, and the month that is to be closed.
void add_bank_work(const WorkScope& scope, const Books& books, const Ledger& ledger, Work& work);

/// For the operator: letters that have failed or wait too long, and members that no mail can reach.
void add_mail_work(const WorkScope& scope, Work& work);

/// For an operator that has published before: runs and days that have no publication, or one that is out of date.
void add_publishing_work(const WorkScope& scope, Work& work);

/// Whether a billed period has paid out more than it holds. A refund in excess can leave one short before it is billed,
/// and is then listed as owed back.
bool is_short(const Books& books, const Pool& pool);

/// The window of an adjustment that the dispute calls for and has not had; or nothing.
std::optional<Window> awaited_adjustment(const Dispute& dispute, const std::vector<Run>& runs, const Rulebook& rules);

/// The cycle's runs without their statements.
std::vector<Run> headers_of(const LogView& now, Cycle cycle);

}  // namespace tuos
