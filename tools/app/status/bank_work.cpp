// Work on the bank and the close.

#include "billing/bank/reconciliation.hpp"
#include "domain/advice.hpp"
#include "projections/bank.hpp"
#include "tools/app/status/work_sources.hpp"

namespace tuos {
namespace {

void add_statement_work(const WorkScope& scope, const BankStanding& bank, Work& work) {
  const Message import = advice(Op::import, {{"path"}});
  for (const BankStanding::Gap& each : bank.gaps) {
    if (!each.amount.zero())
      work.push_back({WorkKind::bank, each.account, each.amount, end_of(scope.today()), each.text, import});
  }
  for (const auto& [account, last] : bank.reach) {
    const BankAccount* held = scope.now.reference().office.account(account);
    if (scope.today() - last > days_to_clear && held != nullptr && last < held->days.to)
      work.push_back({WorkKind::bank,
                      account,
                      {},
                      end_of(scope.today()),
                      "its statements reach only to " + last.text() + "; import the later ones",
                      import});
  }
}

void add_matching_work(const WorkScope& scope, const BankStanding& bank, Work& work) {
  for (const BankStanding::Suspense& line : bank.suspense) {
    if (line.booked > end_of(scope.today())) continue;
    work.push_back(
        {WorkKind::bank, fmt::format("entry {}", line.entry), line.left,
         end_of(std::max(line.entered, line.booked).date()),
         compose("money {} on {} is in suspense; {} suggests what it is", line.left.positive() ? "in" : "out",
                 line.booked.date().text(), advice(Op::bank_entries, {{"unmatched"}})),
         advice(Op::bank_match,
                {{"entry", line.entry}, {line.left.positive() && !line.is_brought_forward ? "member" : "as"}})});
  }
  if (const std::size_t overdue = bank.overdue(); overdue > 0)
    work.push_back({WorkKind::bank,
                    counted(overdue, "record"),
                    {},
                    end_of(scope.today()),
                    "in the books and on no statement; match each to its entry, or withdraw it",
                    advice(Op::bank_reconcile)});
}

/// It is taken to be due by the tenth.
void add_closing_work(const WorkScope& scope, Date start, Work& work) {
  const Date closed_to = scope.now.reference().office.closed_to();
  const Date first_open = closed_to == dawn ? start : closed_to + 1;
  if (first_open == eternity) return;
  const Period month = calendar_month(first_open);
  if (const Date last = calendar_days(month).to; last < scope.today())
    work.push_back({WorkKind::close,
                    "the month " + month.text(),
                    {},
                    end_of(last + 10),
                    "check its books, and close them",
                    advice(Op::close, {{"month", month.text()}})});
}

}  // namespace

void add_bank_work(const WorkScope& scope, const Books& books, const Ledger& ledger, Work& work) {
  const OfficeRecords& office = scope.now.reference().office;
  if (office.bank_accounts.empty()) return add_closing_work(scope, eternity, work);
  const BankStanding bank = bank_standing(scope.now, books);
  add_statement_work(scope, bank, work);
  add_matching_work(scope, bank, work);
  add_closing_work(scope, bank.start, work);
  const auto payees = office.payees(scope.today());
  for (const auto& [member, owed] : ledger.owed()) {
    if (payees && !payees->contains(member))
      work.push_back({WorkKind::bank, member, owed, end_of(scope.today()),
                      "it is owed this, and has no account to be paid into; import a Bank accounts file",
                      advice(Op::import, {{"path"}})});
  }
}

}  // namespace tuos
