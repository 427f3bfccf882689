// Debts that are given up. Who bears them is our assumption.

#include <algorithm>

#include "billing/cash/ledger.hpp"
#include "domain/apportion.hpp"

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
  const Money unpaid = give_up_interest(waiver.member, cycle, waiver.amount, description);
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

void Ledger::write_off(const Relief& relief) {
  const Cycle cycle = relief.run.cycle();
  Money principal;
  for (Debt& debt : members_[relief.member].debts) {
    if (debt.cycle() != cycle) continue;
    const Money part = std::min(relief.amount - principal, debt.principal);
    if (part.positive()) note_arrears(relief.member, debt);
    debt.reduce(part, now_);
    charge_run_up(relief.member, debt);
    principal += part;
  }
  const std::string description = "Written off, " + relief.reference;
  std::vector<Movement> movements = spread_loss(pools_[cycle], relief.member, principal);
  movements.push_back({Book::receivable, relief.member, -principal});
  write(description, movements);
  const Money interest = give_up_interest(relief.member, cycle, relief.amount - principal, description);
  note_limit(LimitedAct::Kind::write_off, relief.member, relief.amount, principal + interest);
  for (const Movement& each : movements) {
    if (each.book == Book::receivable && each.amount.positive()) owe_back(each.party, relief.run, each.amount);
  }
  apply_prepayment(relief.member);
}

/// It falls on the creditors who still wait, those of the debtor's region first, and then on the funds. Any rest was
/// paid out of money that the pool never had, and is to be owed back.
std::vector<Movement> Ledger::spread_loss(Pool& pool, const std::string& debtor, Money loss) {
  std::vector<Movement> borne;
  const auto bear = [&](const auto& claim_of) {
    ByName<Money> claims;
    for (const auto& [member, creditor] : pool.creditors) claims[member] = claim_of(member, creditor);
    for (const auto& [member, share] : share_out(std::min(loss, total_of(claims)), claims)) {
      loss -= pool.creditors[member].take(share);
      borne.push_back({Book::payable, member, share});
    }
  };
  bear([&](const std::string& member, const Creditor& each) {
    return pool.in_mindanao.contains(member) == pool.in_mindanao.contains(debtor) ? each.awaited() : Money{};
  });
  bear([](const std::string& /*member*/, const Creditor& each) { return each.awaited(); });
  const Money funds = std::min(loss, pool.funds);
  pool.funds -= funds;
  loss -= funds;
  borne.push_back({Book::other_funds, pool.final_run.text(), funds});
  bear([](const std::string& /*member*/, const Creditor& each) { return each.unpaid(); });
  for (const auto& [member, share] : share_out(loss, pool.interest_weights(pool.final_run)))
    borne.push_back({Book::receivable, member, share});
  return borne;
}

}  // namespace tuos
