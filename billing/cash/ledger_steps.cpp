// What each kind of record does to the ledger.

#include "billing/cash/ledger.hpp"

namespace tuos {

void Ledger::open_run(const RunBills& run) {
  Pool& pool = pools_[run.id];
  std::vector<Movement> movements;
  for (const auto& [member, bill] : run.members) {
    const Money net = bill.net();
    movements.push_back({net.positive() ? Book::payable : Book::receivable, member, -net});
    if (net.positive()) pool.creditors[member] = {.owed = net, .in_mindanao = bill.in_mindanao};
    if (net.negative()) members_[member].debts.push_back({run.id, run.due, -net});
  }
  write("Statements " + run.id.text(), std::move(movements));
  for (const auto& entry : run.members) apply_credits(entry.first);
}

void Ledger::receive(const std::string& member, const std::string& description, Credit credit) {
  transfer(description, {Book::bank, "", credit.left}, Book::prepaid, member);
  members_[member].credits.push_back(std::move(credit));
  apply_credits(member);
}

void Ledger::apply_credits(const std::string& member) {
  MemberLedger& ledger = members_[member];
  std::stable_sort(ledger.debts.begin(), ledger.debts.end(),
                   [](const Debt& a, const Debt& b) { return a.due < b.due; });
  for (Credit& credit : ledger.credits) {
    for (auto debt = ledger.debts.begin(); debt != ledger.debts.end() && credit.left.positive(); ++debt) {
      if (debt->unpaid().positive()) pay(member, credit, *debt);
    }
  }
  std::erase_if(ledger.debts, [](const Debt& debt) { return debt.unpaid().zero(); });
}

void Ledger::pay(const std::string& member, Credit& credit, Debt& debt) {
  const std::string run = debt.run.text();
  if (credit.received > debt.due_now()) {
    const Accrual accrual(debt, credit.received, rules_);
    debt.interest += accrual.amount;
    debt.charged_through = std::max(debt.charged_through, credit.received.date());
    members_[member].last_paid_late = std::max(members_[member].last_paid_late, std::optional(credit.received));
    transfer("Default interest on " + run + ": " + accrual.working, {Book::receivable, member, accrual.amount},
             Book::default_interest, run);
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
  transfer("Applied to " + run, {Book::prepaid, member, part.unpaid()}, Book::receivable, member);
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
  write("Reversal of payment " + receipt.reference, {{Book::receivable, receipt.member, receipt.amount - credit->left},
                                                     {Book::prepaid, receipt.member, credit->left},
                                                     {Book::bank, "", -receipt.amount}});
  ledger.credits.erase(credit);
  apply_credits(receipt.member);
}

void Ledger::fund(const Funding& funding) {
  pools_[funding.run].funds += funding.amount;
  transfer("Other funds " + funding.reference, {Book::bank, "", funding.amount}, Book::other_funds, funding.run.text());
}

void Ledger::move_security(const SecurityMove& move) {
  const std::string description = fmt::format("Security {}: {} {}", move.security, name_of(move.move), move.reference);
  if (value_in(books_.cash.securities, move.security).form == SecurityForm::cash) {
    transfer(description, {Book::deposits, "", move.move == Move::interest ? move.amount : -move.amount},
             Book::security, move.member);
  }
  if (move.move == Move::drawdown) receive(move.member, description, {"", now_, move.amount});
}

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
  const std::string run = payout.run.text();
  if (payout.principal.positive()) pool.creditors[payout.member].paid += payout.principal;
  pool.paid += payout.principal;
  pool.interest -= payout.interest;
  pool.funds -= payout.funds;
  write("Payout of " + run, {{Book::payable, payout.member, payout.principal},
                             {Book::other_funds, run, payout.funds},
                             {Book::bank, "", -payout.principal - payout.funds}});
  write("Default interest of " + run + " paid to " + payout.member,
        {{Book::default_interest, run, payout.interest}, {Book::payable, payout.member, -payout.interest}});
  transfer("Payout of default interest of " + run, {Book::payable, payout.member, payout.interest}, Book::bank, "");
}

}  // namespace tuos
