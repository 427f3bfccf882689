#include "billing/prudential/standing.hpp"

#include <algorithm>

namespace tuos {

Standing::Standing(const Books& books, const Ledger& ledger, const std::string& member, Moment at, Moment until)
    : exempt(books.cash.exempt(member, at)),
      unpaid(ledger.owes(member, until)),
      prepaid(ledger.prepaid(member, until)) {
  until = std::min(until, ledger.horizon());
  for (const Timed<Security>* held : books.cash.securities_of(member)) {
    if (!held->valid.contains(at.date())) continue;
    const Money value = books.cash.value_at(held->id, until);
    security += value;
    if (held->form != SecurityForm::other) trading_limit += value;
  }
  for (const RunBills* run : books.preliminaries(until))
    preliminary += std::max(-value_in(run->members(), member).net(), Money{});
}

Money least_for_notice(const Books& books, Moment at) {
  return books.reference.rules.number<Money>(Parameter::least_notice_amount, at.date());
}

Money security_on(const CashRecords& cash, const std::string& member, Date day, Moment until) {
  Money total;
  for (const Timed<Security>* held : cash.securities_of(member)) {
    if (held->valid.contains(day)) total += cash.value_at(held->id, until);
  }
  return total;
}

Money needlessly_drawn(const Ledger& ledger, const std::string& member, Moment until) {
  Money total;
  for (const auto& [event, act] : ledger.limited_acts()) {
    if (act.subject != member || act.at > until) continue;
    if (act.kind == LimitedAct::Kind::drawdown) total += act.excess();
    if (act.kind == LimitedAct::Kind::restoration || act.kind == LimitedAct::Kind::refund) total -= act.amount;
  }
  return std::max(std::min(total, ledger.prepaid(member, until)), Money{});
}

}  // namespace tuos
