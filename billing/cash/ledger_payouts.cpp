// How money leaves, and comes back.

#include <fmt/format.h>
#include <algorithm>
#include <utility>

#include "billing/cash/ledger.hpp"
#include "domain/apportion.hpp"

namespace tuos {

void Ledger::fund(const Funding& funding) {
  Pool& pool = pools_[funding.run.cycle()];
  // Funds may also come before the reversal of a receipt that was paid out, which needs them.
  const Money collected = pool.cash - pool.funds + pool.paid_out;
  note_limit(LimitedAct::Kind::funds, funding.run.cycle().text(), funding.amount,
             pool.unpaid() - pool.cash + std::max(std::min(collected, pool.paid_out), Money{}));
  pool.funds += funding.amount;
  pool.cash += funding.amount;
  transfer("Other funds " + funding.reference, {Book::bank, "", funding.amount}, Book::other_funds,
           pool.final_run.text());
}

/// A share that was taken back, or that a debtor of the period would get, becomes part of its principal.
void Ledger::share_interest(Pool& pool) {
  for (const auto& [run, amount] : std::exchange(pool.unshared_interest, {})) {
    for (const auto& [member, share] : share_out(amount, pool.interest_weights(run)))
      pool.creditors[member].interest += share;
  }
  const RunId& run = pool.final_run;
  const ByName<Money> owing = debtors(run.cycle());
  for (auto& [member, creditor] : pool.creditors) {
    const Money moved =
        std::min(creditor.interest, value_in(owing, member) + value_in(dormant(member), run.cycle()).total());
    if (moved.zero()) continue;
    creditor.interest -= moved;
    pool.cash += moved;
    transfer("Default interest of " + run.text() + (moved.negative() ? " taken back from " : " credited to ") + member,
             {Book::default_interest, run.text(), moved}, moved.negative() ? Book::receivable : Book::payable, member);
    if (moved.negative()) owe_back(member, run, -moved);
    if (moved.positive()) owe_again(member, run, moved);
  }
}

std::vector<PlannedPayout> Ledger::prepare_payout(const RunId& run, Money most) {
  Pool& pool = pools_[run.cycle()];
  share_interest(pool);
  std::vector<PlannedPayout> plans = pool.share(run, debtors(run.cycle()), std::min(most, bank_ - prepayments_));
  const bool applies = rules_.is(Parameter::payout_set_off, PayoutSetOff::all, now_.date());
  const auto payees = books_.reference.office.payees(now_.date());
  for (auto& [payout, unpaid, held, lacks_account] : plans) {
    lacks_account = payees && !payees->contains(payout.member);
    held = lacks_account || value_in(members_, payout.member).held;
    if (applies) payout.applied = std::min(payout.principal + payout.interest, overdue(payout.member));
  }
  return plans;
}

void Ledger::pay_batch(std::span<const Timed<Payout>> batch) {
  const RunId& run = batch.front().run;
  for (const PlannedPayout& plan : prepare_payout(run))
    pools_[run.cycle()].creditors[plan.payout.member].kept = plan.payout.principal;
  for (const Timed<Payout>& payout : batch) pay_out(payout);
}

/// Only its total is a fact. How much of that was interest follows from what is now known.
void Ledger::pay_out(const Timed<Payout>& payout) {
  event_ = payout.event;
  Pool& pool = pools_[payout.run.cycle()];
  Creditor& creditor = pool.creditors[payout.member];
  Payout as = payout;
  as.funds = std::min(payout.funds, pool.funds);
  const Money rest = payout.total() - as.funds;
  as.interest = std::min(creditor.interest, std::max(payout.interest, rest - creditor.unpaid()));
  as.principal = rest - as.interest;
  const Money due = creditor.take(as.principal);
  creditor.kept -= std::min(creditor.kept, as.principal);
  creditor.interest -= as.interest;
  pool.funds -= as.funds;
  pool.cash -= as.principal + as.funds;
  pool.paid_out += due;

  const std::string run = payout.run.text();
  const std::string name = pool.final_run.text();
  write("Payout of " + run, {{Book::payable, payout.member, due},
                             {Book::receivable, payout.member, as.principal - due},
                             {Book::other_funds, name, as.funds},
                             {Book::bank, "", -as.principal - as.funds}});
  transfer("Default interest of " + run + " paid to " + payout.member, {Book::default_interest, name, as.interest},
           Book::payable, payout.member);
  transfer("Payout of default interest of " + run, {Book::payable, payout.member, as.interest}, Book::bank, "");
  if (due < as.principal) owe_back(payout.member, payout.run, as.principal - due);
  if (!payout.applied.zero()) {
    receive(payout.member, "Kept from the payout of " + run, payout.applied);
    const Money of_principal = std::min(payout.applied, as.principal);
    as.principal -= of_principal;
    as.interest -= payout.applied - of_principal;
  }
  if (as != payout) paid_as_[payout.event] = as;
}

/// It has no due time, unless it undoes the set-off of a debt that is still to fall due.
void Ledger::owe_back(const std::string& member, const RunId& run, Money amount) {
  MemberLedger& ledger = members_[member];
  for (Debt& met : ledger.set_off) {
    if (met.cycle() != run.cycle() || met.due < now_ || met.owed_back()) continue;
    Debt& again = ledger.debts.emplace_back(met);
    again.principal = std::min(amount, met.principal);
    met.principal -= again.principal;
    amount -= again.principal;
  }
  ledger.debts.push_back({.id = {run, never}, .principal = amount});
  set_off(member, run.cycle());
}

void Ledger::owe_again(const std::string& member, const RunId& run, Money amount) {
  pools_[run.cycle()].creditors[member].owe(run, amount);
  set_off(member, run.cycle());
}

/// What went through the bank, split as the facts now known have it. All zeros if it has not been made.
Payout Ledger::as_paid(Position event) const {
  if (const Payout* split = find_in(paid_as_, event)) return *split;
  const std::vector<Timed<Payout>>& all = books_.cash.payouts;
  const auto made = std::ranges::lower_bound(all, event, {}, &Timed<Payout>::event);
  return made != all.end() && made->event == event && made->at <= now_ ? Payout(*made) : Payout();
}

void Ledger::take_return(const PayoutReturn& returned) {
  const Payout as = as_paid(returned.payout);
  Pool& pool = pools_[returned.run.cycle()];
  Creditor& creditor = pool.creditors[returned.member];
  pool.funds += as.funds;
  pool.cash += as.principal + as.funds;
  pool.paid_out -= as.principal;
  creditor.interest += as.interest;
  creditor.kept += as.principal;
  write(fmt::format("Payout {}-{} returned", returned.run.text(), returned.payout),
        {{Book::bank, "", as.total()},
         {Book::payable, returned.member, -as.principal},
         {Book::default_interest, pool.final_run.text(), -as.interest},
         {Book::other_funds, pool.final_run.text(), -as.funds}});
  owe_again(returned.member, returned.run, as.principal);
}

void Ledger::hold(const Hold& hold) {
  bool& held = members_[hold.member].held;
  if (held == hold.held) return;
  held = false;
  const Money amount = hold.held ? owed(hold.member) : -owed(hold.member);
  transfer(hold.held ? "Payouts held" : "Payouts released", {Book::payable, hold.member, amount}, Book::held,
           hold.member);
  held = hold.held;
}

/// What passes the prepayment came out of the market's money, and is owed back to the latest period.
void Ledger::give_back(LimitedAct::Kind kind, const std::string& member, const std::string& description, Money amount) {
  MemberLedger& ledger = members_[member];
  note_limit(kind, member, amount, ledger.prepaid + std::min(bank_ - prepayments_, Money{}));
  const Money prepaid = std::min(amount, ledger.prepaid);
  ledger.prepaid -= prepaid;
  ledger.needless -= std::min(prepaid, ledger.needless);
  write(description,
        {{Book::prepaid, member, prepaid}, {Book::receivable, member, amount - prepaid}, {Book::bank, "", -amount}});
  if (prepaid == amount) return;
  if (const Period period = Period::containing(now_.date()); pools_.empty())
    pools_[{period}].final_run = {period, RunKind::final};
  Pool& pool = pools_.rbegin()->second;
  pool.cash -= amount - prepaid;
  pool.given_back += amount - prepaid;
  ledger.debts.push_back({.id = {pool.final_run, never}, .principal = amount - prepaid});
  set_off(member, pool.final_run.cycle());
}

}  // namespace tuos
