// Puts the records in order, keeps the journal, and answers questions. What each record does is in ledger_*.cpp.

#include "billing/cash/ledger.hpp"

#include <algorithm>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "domain/errors.hpp"

namespace tuos {

Ledger::Ledger(const Books& books, const Horizon& horizon)
    : books_(books), rules_(books.reference.rules), horizon_(horizon.time) {
  Hindsight hindsight{.horizon = horizon_};
  apply_records(hindsight);
  now_ = horizon_;
  for (const auto batch : payout_batches()) {
    if (batch.front().at > horizon_ && batch.front().run.cycle() == horizon.with_payouts_of) pay_batch(batch);
  }
}

Ledger::Ledger(const Books& books, Moment at, std::string reader, Hindsight& hindsight)
    : books_(books), rules_(books.reference.rules), horizon_(at), reader_(std::move(reader)) {
  apply_records(hindsight);
}

void Ledger::apply_records(Hindsight& hindsight) {
  std::vector<Step> steps = list_steps();
  list_receipts(steps, hindsight);
  resume(steps);
  std::erase_if(steps, [&](const Step& step) { return step.at > horizon_; });
  std::ranges::stable_sort(steps, {}, [](const Step& step) { return std::tie(step.at, step.turn, step.event); });
  for (const Step& step : steps) {
    now_ = step.at;
    event_ = step.event;
    step.apply();
  }
}

std::vector<std::span<const Timed<Payout>>> Ledger::payout_batches() const {
  std::vector<std::span<const Timed<Payout>>> batches;
  const std::vector<Timed<Payout>>& all = books_.cash.payouts;
  for (auto begin = all.begin(); begin != all.end();) {
    const auto end = std::find_if(begin, all.end(), [&](const auto& each) { return each.batch != begin->batch; });
    batches.emplace_back(begin, end);
    begin = end;
  }
  return batches;
}

std::vector<Ledger::Step> Ledger::list_steps() {
  const CashRecords& cash = books_.cash;
  std::vector<Step> steps;
  steps.reserve(cash.receipts.size() + 2 * books_.runs.size());
  const auto add = [&](const auto& records, auto apply) {
    for (const auto& each : records)
      steps.push_back({each.at, each.event, [this, apply, &each] { (this->*apply)(each); }});
  };
  for (const RunBills& run : books_.runs) {
    if (run.id.kind == RunKind::preliminary) continue;
    steps.push_back({run.issued, run.event, [this, &run] { run.given ? open_given_run(run) : open_run(run); }});
  }
  for (const auto& entry : cash.openings)
    steps.push_back({entry.second.as_of, entry.second.event, [this, &entry] { take_over(entry.second); }});
  list_deposits(steps);
  for (const auto batch : payout_batches()) {
    Step& step = steps.emplace_back(Step{batch.front().at, batch.front().event, [this, batch] { pay_batch(batch); }});
    for (const Timed<Payout>& each : batch) step.detail += each.event;
  }
  list_due_times(steps);
  for (const Timed<Refund>& each : cash.refunds) {
    steps.push_back({each.at, each.event, [this, &each] {
                       give_back(LimitedAct::Kind::refund, each.member, "Refund " + each.reference, each.amount);
                     }});
  }
  for (const Timed<RefundReturn>& each : cash.refund_returns) {
    steps.push_back({each.at, each.event,
                     [this, &each] { receive(each.member, "Refund " + each.reference + " returned", each.amount); }});
  }
  add(cash.fundings, &Ledger::fund);
  add(cash.moves, &Ledger::move_security);
  add(cash.deferrals, &Ledger::defer);
  add(cash.returns, &Ledger::take_return);
  add(cash.holds, &Ledger::hold);
  add(cash.waivers, &Ledger::waive);
  add(cash.write_offs, &Ledger::write_off);
  for (const auto& entry : cash.notices) add(entry.second, &Ledger::change_standing);
  return steps;
}

void Ledger::list_deposits(std::vector<Step>& steps) {
  for (const auto& [id, held] : books_.cash.securities) {
    if (held.form != SecurityForm::cash) continue;
    const Moment posted = held.valid.from == dawn ? held.at : Moment::of(held.valid.from);
    Money before;
    for (const Timed<Security>& each : books_.cash.security_entries.at(id)) {
      const Money change = each.amount - std::exchange(before, each.amount);
      steps.push_back({each.event == held.event ? posted : std::max(posted, each.at), each.event,
                       [this, &each, change] {
                         transfer("Cash security " + each.id, {Book::deposits, "", change}, Book::security,
                                  each.member);
                       },
                       Step::Turn::entered, change.units});
    }
  }
}

/// Money that waits for a debt to fall due pays it then.
void Ledger::list_due_times(std::vector<Step>& steps) {
  for (const Timed<Deferral>& each : books_.cash.deferrals) {
    for (const Moment due : each.dues) {
      steps.push_back({on_a_working_day(due, rules_), each.event, [this, &each] { apply_prepayment(each.member); },
                       Step::Turn::due});
    }
  }
  const auto use_drawn_money = [this] {
    for (const auto& [member, ledger] : members_) {
      if (ledger.needless.positive()) apply_prepayment(member);
    }
  };
  for (const RunBills& run : books_.runs) {
    if (run.id.kind != RunKind::preliminary)
      steps.push_back({books_.payment(run).due, run.event, use_drawn_money, Step::Turn::due});
  }
  for (const auto& entry : books_.cash.openings) {
    for (const OpeningItem& item : entry.second.items) {
      if (item.due)
        steps.push_back({on_a_working_day(*item.due, rules_), entry.second.event, use_drawn_money, Step::Turn::due});
    }
  }
}

void Ledger::write(std::string description, std::vector<Movement> movements) {
  std::erase_if(movements, [](const Movement& each) { return each.amount.zero(); });
  Money balance;
  for (Movement& each : movements) {
    balance += each.amount;
    if (each.book == Book::bank) bank_ += each.amount;
    if (each.book == Book::prepaid) prepayments_ -= each.amount;
    if (each.book == Book::payable && value_in(members_, each.party).held) each.book = Book::held;
    if (each.book != Book::receivable && each.book != Book::prepaid) continue;
    std::vector<BalanceChange>& changes = members_[each.party].changes;
    if (changes.empty() || changes.back().at != now_)
      changes.push_back(changes.empty() ? BalanceChange{} : changes.back());
    BalanceChange& change = changes.back();
    change.at = now_;
    if (each.book == Book::prepaid) change.prepaid -= each.amount;
    if (each.book == Book::receivable) change.owes += each.amount;
  }
  if (!balance.zero())
    throw Discrepancy("the entry for event {} does not balance; run {} and {}", event_, advice(Op::verify),
                      advice(Op::replay));
  if (!movements.empty() && !books_.checkpoint)
    journal_.push_back({now_, event_, std::move(description), std::move(movements)});
}

const std::vector<JournalEntry>& Ledger::journal() const {
  if (books_.checkpoint) throw std::logic_error("a ledger with a checkpoint keeps no journal");
  return journal_;
}

void Ledger::transfer(std::string description, Movement debit, Book credit, const std::string& party) {
  const Money amount = debit.amount;
  write(std::move(description), {std::move(debit), {credit, party, -amount}});
}

void Ledger::note_limit(LimitedAct::Kind kind, const std::string& subject, Money amount, Money room) {
  limited_[event_] = {.kind = kind, .subject = subject, .at = now_, .amount = amount, .room = std::max(room, Money{})};
}

BalanceChange Ledger::balance_at(const std::string& member, Moment until) const {
  const std::vector<BalanceChange>& changes = value_in(members_, member).changes;
  const auto next = std::ranges::upper_bound(changes, until, {}, &BalanceChange::at);
  return next == changes.begin() ? BalanceChange{} : *std::prev(next);
}

Money Ledger::owes(const std::string& member, Moment until) const { return balance_at(member, until).owes; }

Money Ledger::prepaid(const std::string& member, Moment until) const { return balance_at(member, until).prepaid; }

Money Ledger::owed(const std::string& member) const {
  Money total;
  for (const auto& [cycle, pool] : pools_) total += value_in(pool.creditors, member).unpaid();
  return total;
}

ByName<Money> Ledger::owed() const {
  ByName<Money> all;
  for (const auto& [cycle, pool] : pools_) {
    for (const auto& [member, creditor] : pool.creditors) {
      if (const Money unpaid = creditor.unpaid(); !unpaid.zero()) all[member] += unpaid;
    }
  }
  return all;
}

Money Ledger::written_off(const std::string& member) const {
  Money total;
  for (const auto& entry : dormant(member)) total += entry.second.total();
  return total;
}

std::vector<Moment> Ledger::changes(const std::string& member) const {
  std::vector<Moment> times;
  for (const BalanceChange& change : value_in(members_, member).changes) times.push_back(change.at);
  return times;
}

ByName<Money> Ledger::debtors(Cycle cycle) const {
  ByName<Money> all;
  for (const auto& [member, ledger] : members_) {
    for (const Debt& debt : ledger.debts) {
      if (debt.cycle() == cycle && debt.principal.positive()) all[member] += debt.principal;
    }
  }
  return all;
}

}  // namespace tuos
