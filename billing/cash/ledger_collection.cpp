// How debts arise, and are set off or deferred.

#include <algorithm>
#include <utility>

#include "billing/cash/ledger.hpp"

namespace tuos {

void Ledger::open_run(const RunBills& run) {
  Pool& pool = pools_[run.id.cycle()];
  if (run.id.kind == RunKind::final) pool.final_run = run.id;
  const Moment due = books_.payment(run).due;
  std::vector<Movement> movements;
  for (const auto& [member, bill] : run.members()) {
    const Money net = bill.net();
    movements.push_back({net.positive() ? Book::payable : Book::receivable, member, -net});
    if (bill.in_mindanao) pool.in_mindanao.insert(member);
    if (net.positive()) pool.creditors[member].credits.push_back({.run = run.id, .billed = net, .unpaid = net});
    open_debt(run, member, due);
  }
  write("Statements " + run.id.text(), std::move(movements));
  put_on_hold(run);
  revise_loss(run);
  for (const auto& entry : run.members()) set_off(entry.first, run.id.cycle());
}

/// A final also brings due the small debts that were waiting for it, though never before their own runs are due.
void Ledger::open_debt(const RunBills& run, const std::string& member, Moment due) {
  MemberLedger& ledger = members_[member];
  for (std::vector<Debt>* debts : {&ledger.debts, &ledger.paid_ahead, &ledger.set_off}) {
    for (Debt& debt : *debts) {
      if (debt.carried && run.id.kind == RunKind::final) {
        debt.carried = false;
        debt.due = std::max(due, books_.payment(books_.run(debt.id.run)).due);
      }
    }
  }
  if (!run.members().at(member).net().negative()) return;
  Debt& debt = ledger.debts.emplace_back(books_.debt(run, member));
  debt.carried = debt.principal < rules_.number<Money>(Parameter::least_bill, run.issued.date());
  debt.due = debt.carried ? never : due;
}

void Ledger::put_on_hold(const RunBills& run) {
  std::vector<Movement> movements;
  for (const auto& [party, amount] : run.amounts->put_on_hold) {
    const std::string& account = party.account;
    Money& balance = on_hold_[{party, run.id.market}];
    const Money was = std::exchange(balance, balance + amount);
    movements.push_back({Book::to_collect_on_hold, account, std::min(was, Money{}) - std::min(balance, Money{})});
    movements.push_back({Book::to_pay_on_hold, account, std::max(was, Money{}) - std::max(balance, Money{})});
  }
  write("Held, released or cancelled by order in " + run.id.text(), std::move(movements));
}

/// Leaves the member a debtor of the period or a creditor, not both.
void Ledger::set_off(const std::string& member, Cycle cycle) {
  set_off_open_debts(member, cycle);
  if (dormant(member).contains(cycle) && value_in(pools_[cycle].creditors, member).unpaid().positive())
    share_loss({cycle, member}, "Set off against what was written off on " + cycle.text());
  apply_prepayment(member);
}

void Ledger::set_off_open_debts(const std::string& member, Cycle cycle) {
  MemberLedger& ledger = members_[member];
  Pool& pool = pools_[cycle];
  std::ranges::stable_sort(ledger.debts, {}, &Debt::due);
  const auto take_credit = [&](Money most) {
    const auto creditor = pool.creditors.find(member);
    if (creditor == pool.creditors.end()) return Money{};
    const Money taken = creditor->second.set_off(most);
    transfer("Set-off on " + cycle.text(), {Book::payable, member, taken}, Book::receivable, member);
    return taken;
  };
  for (Debt& debt : ledger.debts) {
    if (debt.cycle() != cycle) continue;
    const Money part = take_credit(debt.principal);
    if (part.zero()) continue;
    ledger.set_off.push_back(debt.first(part));
    debt.reduce(part, now_);
    if (debt.principal.zero()) charge_run_up(member, debt);
  }
  for (Debt& debt : ledger.debts) {
    if (debt.cycle() != cycle) continue;
    const Money part = take_credit(debt.interest);
    if (part.zero()) continue;
    debt.interest -= part;
    pool.cash -= part;
    pool.unshared_interest[debt.id.run] += part;
    ledger.interest_paid[debt.id.run] += part;
  }
}

void Ledger::defer(const Deferral& deferral) {
  std::vector<Debt>& debts = members_[deferral.member].debts;
  if (deferral.dues.empty()) return;
  Debt whole{.id = {deferral.run}, .instalment = true, .beyond_fees = {}};
  for (Debt& debt : debts) {
    if (debt.id.run != deferral.run || debt.owed_back()) continue;
    note_arrears(deferral.member, debt);
    whole.principal += debt.principal;
    whole.vat += debt.vat_left();
    whole.beyond_fees += debt.principal - debt.fees_left();
    whole.spares_vat |= debt.spares_vat;
    debt.reduce(debt.principal, now_);
    whole.interest += std::exchange(debt.interest, {});
    for (const Accrual& each : std::exchange(debt.run_up, {})) whole.run_up.push_back(each);
  }
  charge_run_up(deferral.member, whole);
  if (deferral.waives_interest) {
    whole.run_up.clear();
    transfer("Interest waived with the deferral of " + deferral.run.text(),
             {Book::default_interest, pools_[whole.cycle()].final_run.text(), std::exchange(whole.interest, {})},
             Book::receivable, deferral.member);
  }
  const Money equal{whole.principal.units / std::ssize(deferral.dues)};
  for (const Moment& due : deferral.dues) {
    Debt& instalment = debts.emplace_back(whole.first(&due == &deferral.dues.back() ? whole.principal : equal));
    instalment.id.stated_due = due;
    instalment.due = on_a_working_day(due, rules_);
    instalment.interest = std::exchange(whole.interest, {});
    instalment.run_up = std::exchange(whole.run_up, {});
    whole.principal -= equal;
  }
  apply_prepayment(deferral.member);
}

}  // namespace tuos
