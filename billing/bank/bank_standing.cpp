#include "billing/bank/bank_standing.hpp"

#include "billing/bank/reconciliation.hpp"

namespace tuos {

BankStanding BankStanding::of(const BankBook& book) {
  BankStanding open{.start = book.start, .reach = book.reach};
  for (const BankBook::Line& each : book.lines) {
    if (!each.left.zero())
      open.suspense.push_back({each.entry.event, each.entry.booked, each.entry.at, each.left, each.is_brought_forward});
  }
  for (const StatementGap& each : book.gaps) open.gaps.push_back({each.account, each.amount, each.text()});
  for (const auto& [event, each] : book.items) {
    if (!each.left.zero() && !each.is_brought_forward) ++open.unshown[each.at.date()];
    if (each.kind == ItemKind::payout && each.left != each.amount) open.paid_lists.insert(each.batch);
  }
  return open;
}

bool BankStanding::add(const CashItem& item) {
  ++unshown[item.at.date()];
  return reach.empty() || item.at.date() >= start;
}

std::size_t BankStanding::overdue() const {
  std::size_t count = 0;
  for (const auto& [day, records] : unshown) count += is_overdue_at_bank(reach, day) ? records : 0;
  return count;
}

}  // namespace tuos
