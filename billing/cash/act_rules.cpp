#include "billing/cash/act_rules.hpp"

#include <algorithm>

#include "billing/cash/payout.hpp"
#include "domain/errors.hpp"
#include "domain/text.hpp"

namespace tuos {
namespace {

using Kind = LimitedAct::Kind;

Money excess_of(const Ledger& ledger, const LimitedAct& like) {
  Money total;
  for (const auto& [event, act] : ledger.limited_acts()) {
    if (act.kind == like.kind && act.subject == like.subject) total += act.excess();
  }
  return total;
}

Message cover_for(const Pool& pool, Money lacking) {
  return advice(Op::funds, {{"run", pool.final_run.text()}, {"amount", lacking.text()}});
}

/// The refunds that went through the bank, each with its time.
std::vector<std::pair<RefundReturn, Moment>> refunds_sent(const CashRecords& cash) {
  std::vector<std::pair<RefundReturn, Moment>> all;
  all.reserve(cash.refunds.size());
  for (const Timed<Refund>& each : cash.refunds)
    all.emplace_back(RefundReturn{each.event, each.reference, each.member, each.amount}, each.at);
  for (const Timed<SecurityMove>& each : cash.moves) {
    if (each.move == Move::refund && value_in(cash.securities, each.security).form == SecurityForm::cash)
      all.emplace_back(RefundReturn{each.event, each.reference, each.member, each.amount}, each.at);
  }
  return all;
}

Message limit_text(const LimitedAct& act, Money room) {
  const std::string at = act.at.text();
  switch (act.kind) {
    case Kind::drawdown:
      return fmt::format("{} has only {} overdue at {}, interest included", act.subject, pesos(room), at);
    case Kind::funds:
      return fmt::format(
          "{} can take at most {} of other funds at {}: its shortfall (WESM Rules 3.14.7(c)), and any receipts that it "
          "has paid out and might have to reverse",
          act.subject, pesos(room), at);
    case Kind::waiver:
      return fmt::format("{} has only {} of default interest to waive on that period at {}", act.subject, pesos(room),
                         at);
    case Kind::write_off: return fmt::format("{} owes only {} on that period at {}", act.subject, pesos(room), at);
    case Kind::refund:
    case Kind::restoration: break;
  }
  return compose("the bank holds only {} of prepayment for {} at {}; see {} and {}", pesos(room), act.subject, at,
                 advice(Op::ledger_balances), advice(Op::status));
}

}  // namespace

void require_billed(const Books& books, const RunId& run, Moment at) {
  if (run.kind == RunKind::preliminary)
    throw Refusal("nothing is paid on a preliminary; name the final or an adjustment");
  const auto found = std::ranges::find(books.runs, run, &RunBills::id);
  if (found == books.runs.end())
    throw Refusal("no run {} is in force: it was not issued, or was withdrawn. {} lists those that are.", run.text(),
                  advice(Op::runs));
  if (at < found->issued)
    throw Refusal("{} was issued {}, after {}; check {}", run.text(), found->issued.text(), at.text(), input("at"));
}

void require_within_limit(const Books& before, const CashRecords& after, Position event, Moment at) {
  const Books with_it = before.with(after);
  const Ledger is = Ledger::as_known(with_it, at);
  const LimitedAct* act = find_in(is.limited_acts(), event);
  if (act == nullptr) return;
  const Ledger was = Ledger::as_known(before, at);
  const Money more = std::max(act->excess(), excess_of(is, *act) - excess_of(was, *act));
  if (!more.positive()) return;
  if ((act->kind == Kind::refund || act->kind == Kind::restoration) && was.prepaid(act->subject) >= act->amount) {
    if (const auto overdrawn = overdrawn_pools(was); !overdrawn.empty()) {
      const auto& [cycle, lacking] = *overdrawn.begin();
      throw Refusal(
          "the bank holds only {} of prepayment for {}, because {} has paid out {} more than it holds. Cover that "
          "first with {}.",
          pesos(std::max(act->amount - more, Money{})), act->subject, cycle.text(), pesos(lacking),
          cover_for(was.pools().at(cycle), lacking));
    }
  }
  throw Refusal("{}{}", limit_text(*act, std::max(act->amount - more, Money{})),
                more > act->excess() ? ". That allows for what is recorded with a later date." : "");
}

Money most_relief(const Books& books, Kind kind, const RunId& run, const std::string& member, Moment at) {
  constexpr Position trial = INT64_MAX;
  CashRecords cash = books.cash;
  (kind == Kind::waiver ? cash.waivers : cash.write_offs)
      .push_back({{"", run, member, largest_amount}, trial, trial, at});
  const Books with_it = books.with(cash);
  return Ledger::as_known(with_it, at).limited_acts().at(trial).room;
}

void require_still_covered(const Books& before, const CashRecords& after, Moment at) {
  const Books with_it = before.with(after);
  const Ledger is = Ledger::as_known(with_it, at);
  const Ledger was = Ledger::as_known(before, at);
  const std::map<Cycle, Money> lacked = overdrawn_pools(was);
  for (const auto& [cycle, lacking] : overdrawn_pools(is)) {
    const Pool& pool = is.pools().at(cycle);
    // A refund that the member now owes back does not stand in the way.
    const Money given_back = std::max(pool.given_back - value_in(was.pools(), cycle).given_back, Money{});
    if (lacking - given_back <= value_in(lacked, cycle)) continue;
    throw Refusal(
        "{} has paid that money out and would be short by PHP {}. Cover it first with {}, or record "
        "the member's new payment. A receipt that was entered in error is taken out with {}.",
        pool.final_run.text(), (lacking - given_back).text(), cover_for(pool, lacking - given_back),
        advice(Op::withdraw));
  }
}

Money deferrable(const Books& books, const RunId& run, const std::string& member, Moment at) {
  const Ledger ledger(books, {at});
  Money total;
  for (const Debt& debt : ledger.debts(member)) {
    if (debt.id.run == run && !debt.owed_back()) total += debt.principal;
  }
  return total;
}

void require_deferrable(const Books& before, const Deferral& deferral, Moment at) {
  require_billed(before, deferral.run, at);
  if (deferral.dues.empty() || deferral.dues.front() <= before.run(deferral.run).due)
    throw Refusal("{} must be after the run's own due date", input("first_due"));
  if (deferrable(before, deferral.run, deferral.member, at).zero())
    throw Refusal("{} owes nothing on {} at {}", printable(deferral.member), deferral.run.text(), at.text());
}

void require_returnable(const Books& before, const PayoutReturn& returned, Moment at) {
  const auto made = std::ranges::find(before.cash.payouts, returned.payout, &Timed<Payout>::event);
  if (made == before.cash.payouts.end() || made->member != returned.member || made->sent() != returned.amount)
    throw Refusal("event {} is not such a payout", returned.payout);
  if (made->sent().zero()) throw Refusal("all of that payout paid the member's own debts, and nothing was sent");
  if (at < made->at)
    throw Refusal("that payout was made {}, after {}; check {}", made->at.text(), at.text(), input("at"));
}

std::optional<RefundReturn> return_of_refund(const CashRecords& cash, const std::string& reference) {
  for (const auto& sent : refunds_sent(cash)) {
    if (sent.first.reference == reference) return sent.first;
  }
  return std::nullopt;
}

void require_returnable(const Books& before, const RefundReturn& returned, Moment at) {
  for (const auto& [refund, made] : refunds_sent(before.cash)) {
    if (refund.refund != returned.refund || refund.member != returned.member || refund.amount != returned.amount)
      continue;
    if (at < made) throw Refusal("that refund was made {}, after {}; check {}", made.text(), at.text(), input("at"));
    return;
  }
  throw Refusal("event {} is not such a refund", returned.refund);
}

}  // namespace tuos
