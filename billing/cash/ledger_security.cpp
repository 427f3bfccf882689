// Drawing on security, and suspension.

#include <fmt/format.h>
#include <algorithm>
#include <utility>

#include "billing/cash/ledger.hpp"

namespace tuos {

void Ledger::move_security(const SecurityMove& move) {
  const std::string description = fmt::format("Security {}: {} {}", move.security, name_of(move.move), move.reference);
  if (value_in(books_.cash.securities, move.security).form == SecurityForm::cash)
    transfer(description, {Book::deposits, "", move.change()}, Book::security, move.member);
  if (move.move == Move::restoration) give_back(LimitedAct::Kind::restoration, move.member, description, move.amount);
  if (move.move != Move::drawdown) return;
  note_limit(LimitedAct::Kind::drawdown, move.member, move.amount, drawable(move.member, move.contingent));
  if (books_.ledger_formulas.binds_when_due) members_[move.member].needless += limited_.at(event_).excess();
  receive(move.member, description, move.amount, Source::drawn);
}

Money Ledger::drawable(const std::string& member, bool contingent) const {
  const MemberLedger& ledger = value_in(members_, member);
  Money due = written_off(member);
  Money later;
  bool in_default = ledger.unbilled.has_value();
  for (const Debt& debt : ledger.debts) {
    // A suspension makes everything due from the instant it is issued.
    const bool is_due = debt.due < now_ || debt.called;
    in_default |= is_due;
    (is_due ? due : later) += debt.bearing() + debt.interest + debt.running_interest(now_, rules_).value_or(Money{});
  }
  if (!contingent || !in_default) return due;
  // Rules 3.14.11.2(c), 3.15.11.3
  for (const RunBills* run : books_.preliminaries(now_)) later += books_.debt(*run, member).bearing();
  if (ledger.unbilled && ledger.unbilled->second == billed_cycles()) later += ledger.unbilled->first;
  return due + std::max(later - ledger.prepaid, Money{});
}

std::size_t Ledger::billed_cycles() const { return pools_.size() + books_.preliminaries(now_).size(); }

void Ledger::change_standing(const Timed<Notice>& notice) {
  if (notice.kind != NoticeKind::suspension && notice.kind != NoticeKind::revocation) return;
  MemberLedger& ledger = members_[notice.member];
  const Moment horizon = std::exchange(horizon_, now_);
  const bool calls = notice.kind == NoticeKind::suspension && books_.ledger_formulas.calls_debts(books_, *this, notice);
  horizon_ = horizon;
  ledger.unbilled.reset();
  if (calls) {
    ledger.paid_ahead.clear();
    Money exposure = owes(notice.member) - prepaid(notice.member);
    for (const RunBills* run : books_.preliminaries(now_)) exposure += books_.debt(*run, notice.member).principal;
    ledger.unbilled.emplace(std::max(notice.amount.value_or(Money{}) - std::max(exposure, Money{}), Money{}),
                            billed_cycles());
  }
  for (Debt& debt : ledger.debts)
    debt.called = ledger.unbilled && !debt.owed_back() ? std::optional(now_) : std::nullopt;
  apply_prepayment(notice.member);
}

}  // namespace tuos
