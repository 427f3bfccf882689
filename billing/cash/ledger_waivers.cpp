// Default interest that is given up.

#include <algorithm>

#include "billing/cash/ledger.hpp"

namespace tuos {

Money Ledger::give_up_interest(const std::string& member, Cycle cycle, Money most, const std::string& description) {
  Money total;
  for (Debt& debt : members_[member].debts) {
    if (debt.cycle() != cycle) continue;
    const Money part = std::min(most - total, debt.interest);
    debt.interest -= part;
    total += part;
  }
  transfer(description, {Book::default_interest, pools_[cycle].final_run.text(), total}, Book::receivable, member);
  return total;
}

void Ledger::waive(const Relief& waiver) {
  MemberLedger& ledger = members_[waiver.member];
  const Cycle cycle = waiver.run.cycle();
  Pool& pool = pools_[cycle];
  for (Debt& debt : ledger.debts) {
    if (debt.cycle() != cycle) continue;
    if (const auto accrual = debt.accrual_on(debt.principal, now_)) {
      debt.run_up.push_back(*accrual);
      debt.charged_through = accrual->last_day;
    }
    charge_run_up(waiver.member, debt);
  }
  const std::string description = "Interest waived, " + waiver.reference;
  Money unpaid = give_up_interest(waiver.member, cycle, waiver.amount, description);
  if (const auto dormant = ledger.dormant.find(cycle); dormant != ledger.dormant.end()) {
    const Money part = std::min(waiver.amount - unpaid, dormant->second.interest);
    dormant->second.interest -= part;
    unpaid += part;
    if (dormant->second.total().zero()) ledger.dormant.erase(dormant);
  }
  Money repaid;
  for (auto& [run, paid] : ledger.interest_paid) {
    const Money part = run.cycle() == cycle ? std::min(waiver.amount - unpaid - repaid, paid) : Money{};
    if (part.zero()) continue;
    paid -= part;
    pool.unshared_interest[run] -= part;
    repaid += part;
  }
  note_limit(LimitedAct::Kind::waiver, waiver.member, waiver.amount, unpaid + repaid);
  ledger.prepaid += repaid;
  transfer(description, {Book::default_interest, pool.final_run.text(), repaid}, Book::prepaid, waiver.member);
  if (std::ranges::any_of(pool.unshared_interest, [](const auto& entry) { return entry.second.negative(); }))
    share_interest(pool);
  apply_prepayment(waiver.member);
}

}  // namespace tuos
