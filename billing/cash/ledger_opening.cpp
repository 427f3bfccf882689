// What is taken over from another system's books.

#include <algorithm>

#include "billing/cash/ledger.hpp"
#include "domain/errors.hpp"

namespace tuos {

/// Its creditors still share any default interest that is paid on it.
void Ledger::open_given_run(const RunBills& run) {
  Pool& pool = pools_[run.id.cycle()];
  pool.final_run = run.id;
  for (const auto& [member, bill] : run.members()) {
    if (bill.net().positive()) pool.creditors[member].credits.push_back({.run = run.id, .billed = bill.net()});
  }
  put_on_hold(run);
}

void Ledger::take_over(const OpeningBalances& balances) {
  if (!balances.period) {
    for (const OpeningItem& item : balances.items)
      receive(item.member, "Opening prepayment, not computed here", item.amount);
    return;
  }
  const RunBills* run = books_.opening(*balances.cycle());
  if (run == nullptr) throw Discrepancy("the opening balances of {} have no opening lines", balances.cycle()->text());
  pools_[run->id.cycle()].final_run = run->id;
  std::vector<Movement> movements;
  for (const OpeningItem& item : balances.items) take_over_item(item, *run, movements);
  write("Opening balances of " + run->id.cycle().text() + ", not computed here", std::move(movements));
  for (const OpeningItem& item : balances.items) {
    if (!item.member.empty()) set_off(item.member, run->id.cycle());
  }
}

void Ledger::take_over_item(const OpeningItem& item, const RunBills& run, std::vector<Movement>& movements) {
  Pool& pool = pools_[run.id.cycle()];
  const auto debt = [&]() -> Debt& {
    const cause::Debt id{run.id, item.due.value_or(run.due)};
    std::vector<Debt>& debts = members_[item.member].debts;
    if (const auto held = std::ranges::find(debts, id, &Debt::id); held != debts.end()) return *held;
    Debt& opened = debts.emplace_back(item.due ? Debt{} : books_.debt(run, item.member));
    opened.id = id;
    opened.due = item.due ? on_a_working_day(*item.due, rules_) : books_.payment(run).due;
    opened.principal = {};
    return opened;
  };
  switch (item.kind) {
    case Opened::debt:
      debt().principal += item.amount;
      debt().charged_through = item.interest_to.value_or(dawn);
      return movements.push_back({Book::receivable, item.member, item.amount});
    case Opened::owed_back:
      members_[item.member].debts.push_back({.id = {run.id, never}, .principal = item.amount});
      return movements.push_back({Book::receivable, item.member, item.amount});
    case Opened::interest:
      debt().interest += item.amount;
      movements.push_back({Book::receivable, item.member, item.amount});
      return movements.push_back({Book::default_interest, run.id.text(), -item.amount});
    case Opened::credit: {
      std::vector<Credit>& credits = pool.creditors[item.member].credits;
      if (credits.empty()) credits.push_back({.run = run.id, .billed = item.amount});
      credits.front().unpaid += item.amount;
      return movements.push_back({Book::payable, item.member, -item.amount});
    }
    case Opened::cash: pool.cash += item.amount; return movements.push_back({Book::bank, "", item.amount});
    case Opened::shortage: pool.cash -= item.amount; return movements.push_back({Book::bank, "", -item.amount});
    case Opened::funds:
      pool.funds += item.amount;
      return movements.push_back({Book::other_funds, run.id.text(), -item.amount});
    case Opened::prepayment:
    case Opened::withheld: return;
  }
}

}  // namespace tuos
