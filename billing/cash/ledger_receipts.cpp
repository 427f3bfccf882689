// How a member's money pays its debts.

#include <algorithm>
#include <ranges>
#include <utility>

#include "billing/cash/ledger.hpp"

namespace tuos {

void Ledger::receive(const std::string& member, const std::string& description, Money amount, Source source) {
  transfer(description, {Book::bank, "", amount}, Book::prepaid, member);
  members_[member].prepaid += amount;
  // What a drawdown leaves over is a prepayment like any other.
  if (source == Source::drawn) apply_prepayment(member, source);
  apply_prepayment(member);
}

void Ledger::apply_prepayment(const std::string& member, Source source) {
  MemberLedger& ledger = members_[member];
  take_over_payments(member);
  std::ranges::stable_sort(ledger.debts, {}, &Debt::due);
  std::map<Cycle, Money> recovered;
  if (ledger.prepaid.positive()) {
    if (rules_.is(Parameter::receipt_order, ReceiptOrder::kind, now_.date())) pay_by_kind(member, source);
    pay_by_age(member, source, recovered);
  }
  ledger.needless = std::min(ledger.needless, ledger.prepaid);
  std::erase_if(ledger.debts, [](const Debt& debt) { return debt.closed(); });
  for (const auto& [cycle, amount] : recovered) recover(member, cycle, amount);
}

/// Debts that lack money take what was paid on those that fall due after them, from the latest first.
void Ledger::take_over_payments(const std::string& member) {
  MemberLedger& ledger = members_[member];
  std::erase_if(ledger.paid_ahead, [&](const Debt& paid) { return paid.due <= now_ || paid.principal.zero(); });
  std::ranges::stable_sort(ledger.paid_ahead, {}, &Debt::due);
  for (Debt& paid : std::views::reverse(ledger.paid_ahead)) {
    Money lack = ledger.needless - ledger.prepaid;
    for (const Debt& debt : ledger.debts) lack += debt.due < paid.due ? debt.unpaid() : Money{};
    const Money part = std::min(lack, paid.principal);
    if (!part.positive()) return;
    paid.principal -= part;
    if (const auto open = std::ranges::find(ledger.debts, paid.id, &Debt::id); open != ledger.debts.end()) {
      open->principal += part;
    } else {
      ledger.debts.emplace_back(paid).principal = part;
    }
    ledger.prepaid += part;
    pools_[paid.cycle()].cash -= part;
    transfer("Taken from " + paid.id.run.text() + " for an earlier debt", {Book::receivable, member, part},
             Book::prepaid, member);
    set_off_open_debts(member, paid.cycle());
  }
}

/// Needs the debts in order. What goes to dormant debts is taken off the prepayment, and left for the caller to share.
void Ledger::pay_by_age(const std::string& member, Source source, std::map<Cycle, Money>& recovered) {
  MemberLedger& ledger = members_[member];
  Money kept;
  const auto pay_dormant = [&](const Debt* before) {
    for (const auto& [cycle, dormant] : ledger.dormant) {
      const Money part = std::min(ledger.prepaid - kept, dormant.total());
      if (part.positive() && (before == nullptr || dormant.due < before->due) && recovered.emplace(cycle, part).second)
        ledger.prepaid -= part;
    }
  };
  for (Debt& debt : ledger.debts) {
    pay_dormant(&debt);
    const bool early = now_ < debt.due_now();
    const Money free = ledger.prepaid - kept - (early ? ledger.needless : Money{});
    if (!free.positive() || !debt.unpaid().positive()) continue;
    // An instalment is paid only when it falls due (Rules 3.15.11.2(b)), but later debts do not take its money.
    if (debt.instalment && early) {
      kept += debt.unpaid();
      continue;
    }
    charge_interest(member, debt);
    const Money interest = std::min(free, debt.interest);
    const Money principal = std::min(free - interest, source == Source::drawn ? debt.bearing() : debt.principal);
    pay(member, debt, interest, principal);
    if (early && source == Source::paid && !debt.owed_back() && books_.ledger_formulas.binds_when_due) {
      Debt& paid = ledger.paid_ahead.emplace_back(debt);
      paid.principal = principal;
      paid.interest = {};
      paid.run_up.clear();
    }
  }
  pay_dormant(nullptr);
}

void Ledger::pay_by_kind(const std::string& member, Source source) {
  MemberLedger& ledger = members_[member];
  const auto each_due = [&](const auto& act) {
    for (Debt& debt : ledger.debts) {
      if (debt.due_now() <= now_ && debt.unpaid().positive()) act(debt);
    }
  };
  const auto pay_interest = [&](Debt& debt, Money most) { pay(member, debt, std::min(most, ledger.prepaid), {}); };
  const auto pay_principal = [&](Debt& debt, Money most) {
    pay(member, debt, {}, std::min({most, ledger.prepaid, source == Source::drawn ? debt.bearing() : most}));
  };
  each_due([&](Debt& debt) { charge_interest(member, debt); });
  each_due([&](Debt& debt) {
    if (debt.fees_left().positive())
      pay_interest(debt, {narrow(scale_half_even(debt.interest.units, debt.fees_left().units, debt.bearing().units))});
  });
  each_due([&](Debt& debt) { pay_principal(debt, debt.fees_left()); });
  each_due([&](Debt& debt) { pay_interest(debt, debt.interest); });
  each_due([&](Debt& debt) { pay_principal(debt, debt.principal - debt.vat_left()); });
  each_due([&](Debt& debt) { pay_principal(debt, debt.principal); });
}

void Ledger::charge_interest(const std::string& member, Debt& debt) {
  note_arrears(member, debt);
  if (const auto accrual = debt.accrual_on(debt.principal, now_)) {
    rules_.text(Parameter::interest_rate, accrual->last_day);  // Refuses a day that has none.
    debt.run_up.push_back(*accrual);
    debt.charged_through = accrual->last_day;
  }
  charge_run_up(member, debt);
}

void Ledger::pay(const std::string& member, Debt& debt, Money interest, Money principal) {
  debt.interest -= interest;
  debt.principal -= principal;
  MemberLedger& ledger = members_[member];
  Pool& pool = pools_[debt.cycle()];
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
             {Book::receivable, member, amount}, Book::default_interest, pools_[debt.cycle()].final_run.text());
  }
}

void Ledger::note_arrears(const std::string& member, const Debt& debt) {
  if (debt.due < now_ && debt.unpaid() >= rules_.number<Money>(Parameter::least_notice_amount, now_.date()))
    members_[member].arrears[debt.id] = now_;
}

Money Ledger::overdue(const std::string& member) const {
  Money total;
  for (const Debt& debt : debts(member)) {
    if (debt.due_now() < now_) total += debt.unpaid() + debt.running_interest(now_, rules_).value_or(Money{});
  }
  return total;
}

}  // namespace tuos
