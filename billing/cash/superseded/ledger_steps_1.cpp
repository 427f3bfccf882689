// What each kind of record does to the ledger.

#include "billing/cash/superseded/ledger_1.hpp"

namespace tuos::calculation_1 {

void Ledger::open_run(const RunBills& run) {
  Pool& pool = pools_[run.id];
  for (const auto& [member, bill] : run.members()) {
    const Money net = bill.net();
    if (net.positive()) pool.creditors[member] = {.owed = net, .in_mindanao = bill.in_mindanao};
    if (net.negative()) members_[member].debts.push_back({run.id, run.due, -net});
  }
  for (const auto& entry : run.members()) apply_credits(entry.first);
}

void Ledger::receive(const std::string& member, Credit credit) {
  members_[member].credits.push_back(std::move(credit));
  apply_credits(member);
}

void Ledger::apply_credits(const std::string& member) {
  MemberLedger& ledger = members_[member];
  std::stable_sort(ledger.debts.begin(), ledger.debts.end(),
                   [](const Debt& a, const Debt& b) { return a.due < b.due; });
  for (Credit& credit : ledger.credits) {
    for (auto debt = ledger.debts.begin(); debt != ledger.debts.end() && credit.left.positive(); ++debt) {
      if (debt->unpaid().positive()) pay(credit, *debt);
    }
  }
  std::erase_if(ledger.debts, [](const Debt& debt) { return debt.unpaid().zero(); });
}

void Ledger::pay(Credit& credit, Debt& debt) {
  if (credit.received > debt.due_now()) {
    const Accrual accrual(debt, credit.received, rules_);
    debt.interest += accrual.amount;
    debt.charged_through = std::max(debt.charged_through, credit.received.date());
  }
  Debt part = debt;
  part.interest = std::min(credit.left, debt.interest);
  part.principal = std::min(credit.left - part.interest, debt.principal);
  credit.left -= part.unpaid();
  debt.interest -= part.interest;
  debt.principal -= part.principal;
  pools_[debt.run].interest += part.interest;
  pools_[debt.run].collected += part.principal;
  credit.paid.push_back(part);
}

void Ledger::reverse(const Receipt& receipt) {
  MemberLedger& ledger = members_[receipt.member];
  const auto credit = std::find_if(ledger.credits.begin(), ledger.credits.end(),
                                   [&](const Credit& each) { return each.reference == receipt.reference; });
  if (credit == ledger.credits.end())
    throw Discrepancy("payment {} is reversed before it is received", receipt.reference);
  for (const Debt& part : credit->paid) {
    pools_[part.run].interest -= part.interest;
    pools_[part.run].collected -= part.principal;
    const auto rest = std::find_if(ledger.debts.begin(), ledger.debts.end(), [&](const Debt& debt) {
      return debt.run == part.run && debt.due == part.due && debt.charged_through == part.charged_through;
    });
    if (rest == ledger.debts.end()) {
      ledger.debts.push_back(part);
    } else {
      rest->principal += part.principal;
      rest->interest += part.interest;
    }
  }
  ledger.credits.erase(credit);
  apply_credits(receipt.member);
}

void Ledger::fund(const Funding& funding) { pools_[funding.run].funds += funding.amount; }

void Ledger::defer(const Deferral& deferral) {
  std::vector<Debt>& debts = members_[deferral.member].debts;
  Money left;
  for (Debt& debt : debts) {
    if (debt.run == deferral.run) left += std::exchange(debt.principal, {});
  }
  const Money instalment{left.units / std::max<std::int64_t>(std::ssize(deferral.dues), 1)};
  for (const Moment& due : deferral.dues) {
    debts.push_back({deferral.run, due, &due == &deferral.dues.back() ? left : instalment});
    left -= instalment;
  }
  apply_credits(deferral.member);
}

void Ledger::change_standing(const Notice& notice) {
  for (Debt& debt : members_[notice.member].debts) {
    if (notice.kind == NoticeKind::suspension) debt.called = now_;
    if (notice.kind == NoticeKind::revocation) debt.called.reset();
  }
}

void Ledger::pay_out(const Payout& payout) {
  Pool& pool = pools_[payout.run];
  if (payout.principal.positive()) pool.creditors[payout.member].paid += payout.principal;
  pool.paid += payout.principal;
  pool.interest -= payout.interest;
  pool.funds -= payout.funds;
}

}  // namespace tuos::calculation_1
