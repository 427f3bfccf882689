#include "tools/use_cases/status/cash_status.hpp"

#include "billing/cash/payout.hpp"
#include "domain/apportion.hpp"
#include "projections/treasury.hpp"

namespace tuos {
namespace {

void list_cash(const Books& books, Moment at, std::optional<Period> only, Table& table) {
  const Ledger ledger(books, {at});
  const auto asked = [&](const RunId& run) { return !only || run.period == *only; };
  ByName<Money> overdue;
  for (const std::string& member : books.members(eternity)) {
    for (const Debt& debt : ledger.debts(member)) {
      if (asked(debt.run) && debt.due_now() < at && debt.unpaid().positive()) overdue[member] += debt.unpaid();
    }
  }
  if (!overdue.empty()) {
    table.add({"cash", "overdue", "",
               fmt::format("{} from {}", pesos(total_of(overdue)), counted(overdue.size(), "member"))});
    table.add({"next", "tuos ledger ageing", "", "see who owes what, and import any payments"});
    table.add({"next", "tuos notices", "", "see which notices are due"});
  }
  for (const auto& [run, pool] : ledger.pools()) {
    const Date day = books.run(run).payout;
    const Money ready = ready_to_pay(pool);
    if (asked(run) && ready.positive() && day <= at.date())
      table.add({"next", "tuos payout " + run.text(), day.text(), pesos(ready) + " is collected and not paid out"});
  }
}

}  // namespace

void add_cash_status(const Snapshot& now, Moment at, std::optional<Period> only, Report& report) {
  Table table{{"topic"}, {"item"}, {"due"}, {"state"}};
  try {
    list_cash(books_of(now), at, only, table);
  } catch (const Refusal& refusal) {
    table.add({"cash", "ledger", "", refusal.what()});
  }
  for (const auto& row : table.rows()) report.data.add({only ? only->text() : "", row[0], row[1], row[2], row[3]});
  if (!table.empty()) report.show(std::move(table), "Cash");
}

}  // namespace tuos
