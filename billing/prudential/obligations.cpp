#include "billing/prudential/obligations.hpp"

#include <algorithm>

#include "domain/text.hpp"

namespace tuos {

Obligations::Obligations(const Books& books, const Ledger& ledger, const std::string& member, Moment at,
                         const UnbilledTrading& trading)
    : standing(books, ledger, member, at),
      unbilled(std::max(trading.estimate, Money{})),
      written_off(ledger.written_off(member)),
      owed_to_it(ledger.owed(member)) {
  for (const auto& [key, amount] : ledger.on_hold()) {
    if (key.first.member == member) on_hold += std::max(-amount, Money{});
  }
  for (const Debt& debt : ledger.debts(member)) {
    const Money running = debt.running_interest(at, books.reference.rules).value_or(Money{});
    interest += running;
    if (debt.due_now() < at || debt.owed_back()) overdue += debt.unpaid() + running;
  }
}

std::string Obligations::parts() const {
  std::vector<std::string> all;
  for (const auto& [amount, name] : {std::pair(standing.unpaid, "unpaid"),
                                     {interest, "of running interest"},
                                     {standing.preliminary, "on preliminaries"},
                                     {unbilled, "of unbilled trading"},
                                     {on_hold, "on hold"},
                                     {written_off, "written off"}}) {
    if (amount.positive()) all.push_back(pesos(amount) + " " + name);
  }
  return joined(all);
}

}  // namespace tuos
