#include "projections/net_position.hpp"

#include "billing/cash/ledger.hpp"
#include "projections/treasury.hpp"

namespace tuos {

ByName<NetPosition> net_positions(const LogView& then, const Run& run) {
  const Moment at = run.order.issued;
  Books books = books_of(then);
  books.checkpoint = nullptr;
  Books with_it = books;
  RunId id = run.order.id;
  if (id.kind == RunKind::preliminary) id = {id.period, RunKind::final, 1, id.market};
  const RunBills& bills =
      with_it.runs.emplace_back(RunBills{.id = id,
                                         .event = then.position() + 1,
                                         .issued = at,
                                         .due = run.due,
                                         .payout = run.payout,
                                         .amounts = Lazy<BilledAmounts>::of(BilledAmounts::of(run))});
  const Ledger before(books, {at});
  const Ledger after(with_it, {at});
  const ByName<Money> owed = before.owed();
  ByName<NetPosition> all;
  for (const auto& [member, bill] : bills.members()) {
    NetPosition& position =
        all[member] = {bill.net(), -before.owes(member), before.prepaid(member), value_in(owed, member)};
    for (const Debt& debt : before.debts(member))
      position.owes -= debt.running_interest(at, then.reference().rules).value_or(Money{});
    for (const Debt& debt : after.debts(member)) position.to_pay += debt.id.run == id ? debt.principal : Money{};
  }
  return all;
}

}  // namespace tuos
