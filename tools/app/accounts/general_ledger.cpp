#include "tools/app/accounts/general_ledger.hpp"

#include "domain/apportion.hpp"
#include "tools/app/accounts/journal_rows.hpp"
#include "tools/app/cash/asked_ledger.hpp"

namespace tuos {

Report ledger_journal(const LogView& view, const LedgerTime& time) {
  auto [books, ledger, report] = AskedLedger(books_with_journal(view), time);
  std::string text = fmt::format(
      "; The market operator's ledger, from the log up to position {}.\ncommodity PHP 1000.00\n", view.position());
  for (const JournalEntry& entry : general_journal(view, books, ledger)) {
    std::string description = printable(entry.description);
    std::replace_if(description.begin(), description.end(), [](char c) { return c == ';' || c == '|'; }, ',');
    text += fmt::format("\n{} ({}) {}\n", entry.at.date().text(), entry.event, description);
    for (const Movement& each : entry.movements)
      text += fmt::format("    {:<48}  PHP {}\n", account_name(each), each.amount.text());
  }
  report.document = std::move(text);
  // The same books give the same journal, so its time is said beside it.
  report.notice = stands_at(ledger.horizon().text());
  return report;
}

Report trial_balance(const LogView& view, const LedgerTime& time) {
  auto [books, ledger, report] = AskedLedger(books_with_journal(view), time);
  ByName<Money> balances;
  for (const JournalEntry& entry : general_journal(view, books, ledger)) {
    for (const Movement& each : entry.movements) balances[account_name(each)] += each.amount;
  }
  Table table{{"account"}, {"balance", Cells::decimal}};
  for (const auto& [account, balance] : balances) {
    if (!balance.zero()) table.add({account, balance.text()});
  }
  report.add(std::move(table));
  report.say(fmt::format("Debits are positive. They add up to {}.", pesos(total_of(balances))));
  return report;
}

Report ledger_journal_rows(const LogView& view, const LedgerTime& time) {
  auto [books, ledger, report] = AskedLedger(books_of(view), time);
  report.add(journal_table(rows_as_now_known(view, ledger.horizon()), dawn)
                 .view({"entry", "posted", "account", "code", "amount", "description", "event"}));
  report.notice = stands_at(ledger.horizon().text());
  return report;
}

}  // namespace tuos
