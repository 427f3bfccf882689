// How debts arise and are paid.

#include <fmt/format.h>
#include <algorithm>
#include <utility>

#include "billing/cash/ledger.hpp"

namespace tuos {

void Ledger::open_run(const RunBills& run) {
  Pool& pool = pools_[run.id.period];
  if (run.id.kind == RunKind::final) pool.final_run = run.id;
  const Moment due = books_.payment(run).due;
  std::vector<Movement> movements;
  for (const auto& [member, bill] : run.members) {
    const Money net = bill.net();
    movements.push_back({net.positive() ? Book::payable : Book::receivable, member, -net});
    if (bill.in_mindanao) pool.in_mindanao.insert(member);
    if (net.positive()) pool.creditors[member].credits.push_back({.run = run.id, .billed = net, .unpaid = net});
    if (net.negative()) members_[member].debts.push_back({.id = {run.id, run.due}, .due = due, .principal = -net});
  }
  write("Statements " + run.id.text(), std::move(movements));
  for (const auto& entry : run.members) set_off(entry.first, run.id.period);
}

/// Leaves the member a debtor of the period or a creditor, not both.
void Ledger::set_off(const std::string& member, Period period) {
  MemberLedger& ledger = members_[member];
  Pool& pool = pools_[period];
  std::ranges::stable_sort(ledger.debts, {}, &Debt::due);
  const auto take_credit = [&](Money most) {
    const auto creditor = pool.creditors.find(member);
    if (creditor == pool.creditors.end()) return Money{};
    Money taken;
    for (Credit& credit : creditor->second.credits) {
      const Money part = std::min(most - taken, credit.unpaid);
      credit.unpaid -= part;
      credit.billed -= std::min(part, credit.billed);
      taken += part;
    }
    transfer("Set-off on " + period.text(), {Book::payable, member, taken}, Book::receivable, member);
    return taken;
  };
  for (Debt& debt : ledger.debts) {
    if (debt.period() != period) continue;
    const Money part = take_credit(debt.principal);
    if (part.zero()) continue;
    ledger.set_off.push_back({.id = debt.id, .due = debt.due, .instalment = debt.instalment, .principal = part});
    debt.reduce(part, now_);
    if (debt.principal.zero()) charge_run_up(member, debt);
  }
  for (Debt& debt : ledger.debts) {
    if (debt.period() != period) continue;
    const Money part = take_credit(debt.interest);
    if (part.zero()) continue;
    debt.interest -= part;
    pool.cash -= part;
    pool.unshared_interest[debt.id.run] += part;
    ledger.interest_paid[debt.id.run] += part;
  }
  apply_prepayment(member);
}

void Ledger::receive(const std::string& member, const std::string& description, Money amount) {
  transfer(description, {Book::bank, "", amount}, Book::prepaid, member);
  members_[member].prepaid += amount;
  apply_prepayment(member);
}

void Ledger::apply_prepayment(const std::string& member) {
  MemberLedger& ledger = members_[member];
  std::ranges::stable_sort(ledger.debts, {}, &Debt::due);
  Money kept;
  for (Debt& debt : ledger.debts) {
    const Money free = ledger.prepaid - kept;
    if (!free.positive()) break;
    // An instalment is paid only when it falls due (Rules 3.15.11.2(b)), but later debts do not take its money.
    if (debt.instalment && now_ < debt.due_now()) {
      kept += debt.unpaid();
    } else if (debt.unpaid().positive()) {
      pay(member, debt, free);
    }
  }
  std::erase_if(ledger.debts, [](const Debt& debt) { return debt.closed(); });
}

void Ledger::pay(const std::string& member, Debt& debt, Money most) {
  note_arrears(member, debt);
  if (const auto accrual = debt.accrual_on(debt.principal, now_)) {
    rules_.text(Parameter::interest_rate, accrual->last_day);  // Refuses a day that has none.
    debt.run_up.push_back(*accrual);
    debt.charged_through = accrual->last_day;
  }
  charge_run_up(member, debt);
  const Money interest = std::min(most, debt.interest);
  const Money principal = std::min(most - interest, debt.principal);
  debt.interest -= interest;
  debt.principal -= principal;
  MemberLedger& ledger = members_[member];
  Pool& pool = pools_[debt.period()];
  ledger.prepaid -= interest + principal;
  pool.cash += principal;
  if (interest.positive()) {
    ledger.interest_paid[debt.id.run] += interest;
    pool.unshared_interest[debt.id.run] += interest;
  }
  transfer("Applied to " + debt.id.run.text(), {Book::prepaid, member, interest + principal}, Book::receivable, member);
}

/// What has no rate yet stays running, and reports say that it is unknown.
void Ledger::charge_run_up(const std::string& member, Debt& debt) {
  for (const Accrual& each : std::exchange(debt.run_up, {})) {
    if (!each.has_rate(rules_)) {
      debt.run_up.push_back(each);
      continue;
    }
    const Money amount = each.amount(rules_);
    debt.interest += amount;
    transfer("Default interest on " + debt.id.run.text() + ": " + each.working(rules_),
             {Book::receivable, member, amount}, Book::default_interest, pools_[debt.period()].final_run.text());
  }
}

void Ledger::note_arrears(const std::string& member, const Debt& debt) {
  if (debt.due < now_) members_[member].arrears[debt.id] = now_;
}

void Ledger::move_security(const SecurityMove& move) {
  const std::string description = fmt::format("Security {}: {} {}", move.security, name_of(move.move), move.reference);
  if (value_in(books_.cash.securities, move.security).form == SecurityForm::cash)
    transfer(description, {Book::deposits, "", move.change()}, Book::security, move.member);
  if (move.move == Move::restoration) give_back(LimitedAct::Kind::restoration, move.member, description, move.amount);
  if (move.move != Move::drawdown) return;
  Money overdue;
  for (const Debt& debt : debts(move.member)) {
    // A suspension makes everything due from the instant it is issued.
    if (debt.due < now_ || debt.called)
      overdue += debt.unpaid() + debt.running_interest(now_, rules_).value_or(Money{});
  }
  note_limit(LimitedAct::Kind::drawdown, move.member, move.amount, overdue);
  receive(move.member, description, move.amount);
}

void Ledger::defer(const Deferral& deferral) {
  std::vector<Debt>& debts = members_[deferral.member].debts;
  if (deferral.dues.empty()) return;
  Debt whole{.id = {deferral.run}};
  for (Debt& debt : debts) {
    if (debt.id.run != deferral.run || debt.owed_back()) continue;
    note_arrears(deferral.member, debt);
    whole.principal += debt.principal;
    debt.reduce(debt.principal, now_);
    whole.interest += std::exchange(debt.interest, {});
    for (const Accrual& each : std::exchange(debt.run_up, {})) whole.run_up.push_back(each);
  }
  charge_run_up(deferral.member, whole);
  if (deferral.waives_interest) {
    whole.run_up.clear();
    transfer("Interest waived with the deferral of " + deferral.run.text(),
             {Book::default_interest, pools_[whole.period()].final_run.text(), std::exchange(whole.interest, {})},
             Book::receivable, deferral.member);
  }
  const Money equal{whole.principal.units / std::ssize(deferral.dues)};
  for (const Moment& due : deferral.dues) {
    debts.push_back({.id = {deferral.run, due},
                     .due = on_a_working_day(due, rules_),
                     .instalment = true,
                     .principal = &due == &deferral.dues.back() ? whole.principal : equal,
                     .interest = std::exchange(whole.interest, {}),
                     .run_up = std::exchange(whole.run_up, {})});
    whole.principal -= equal;
  }
  apply_prepayment(deferral.member);
}

void Ledger::change_standing(const Notice& notice) {
  if (notice.kind != NoticeKind::suspension && notice.kind != NoticeKind::revocation) return;
  for (Debt& debt : members_[notice.member].debts) {
    debt.called = notice.kind == NoticeKind::suspension && !debt.owed_back() ? std::optional(now_) : std::nullopt;
  }
  apply_prepayment(notice.member);
}

}  // namespace tuos
