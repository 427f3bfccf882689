#include "tools/use_cases/prudential/securities.hpp"

#include "billing/prudential/maximum_exposure.hpp"
#include "billing/prudential/prudential.hpp"
#include "events/cash_events.hpp"
#include "projections/treasury.hpp"
#include "tools/use_cases/recording/recording.hpp"

namespace tuos {
namespace {

void require_clean_record(const Books& books, const Ledger& ledger, const std::string& member, Moment at,
                          const char* clause) {
  if (const auto defaulted = recent_default(books, ledger, member, at)) {
    throw Refusal("{} was in default on {}, too recently for this (WESM Rules {})", member, defaulted->text(), clause);
  }
}

void check_refund(const Books& books, const Security& security, Money amount, Moment at) {
  const Ledger ledger(books);
  require_clean_record(books, ledger, security.member, at, "3.15.7");
  const Standing standing(books, ledger, security.member, at);
  if (standing.exempt || !security.valid.contains(at.date())) return;
  const Money needed = std::max(maximum_exposure(books, security.member, at.date().year()).amount, standing.exposure());
  if (standing.security - amount < needed) {
    throw Refusal("{} must keep {} in security and holds {}, so at most {} can be refunded (WESM Rules 3.15.7)",
                  security.member, pesos(needed), pesos(standing.security),
                  pesos(std::max(standing.security - needed, Money{})));
  }
}

void check_drawdown(const Books& books, const Security& security, Money amount, Moment at) {
  if (!security.valid.contains(at.date())) throw Refusal("{} is not valid on {}", security.id, at.date().text());
  const Ledger ledger(books, {at, true});
  // A suspension makes everything due from the instant it is issued.
  const Money overdue =
      ledger.overdue(security.member, books.cash.may_trade(security.member, at) ? at : Moment{at.microseconds + 1});
  if (amount > overdue)
    throw Refusal("{} has only {} overdue at {}, interest included", security.member, pesos(overdue), at.text());
}

}  // namespace

Report list_securities(const Snapshot& snapshot, Date today) {
  Table table{{"security"}, {"member"}, {"form"}, {"posted", Cells::decimal}, {"value", Cells::decimal},
              {"from"},     {"to"},     {"state"}};
  for (const auto& [id, each] : snapshot.cash().securities) {
    const auto& [from, to] = each.valid;
    const Money value = snapshot.cash().value_of(each);
    table.add({id, each.member, name_of(each.form), each.amount.text(), value.text(), from == dawn ? "" : from.text(),
               to == eternity ? "" : to.text(),
               value.zero()   ? "used up"
               : today < from ? "not yet valid"
               : today > to   ? "expired"
                              : "valid"});
  }
  Report report;
  if (table.empty()) report.say("No security is held. Import a Securities file.");
  report.add(std::move(table));
  return report;
}

Report move_security(const Session& session, SecurityMove move, const std::string& reason) {
  Writing writing(session, reason);
  const CashRecords& cash = writing.before.cash();
  const Security* security = find_in(cash.securities, move.security);
  if (security == nullptr)
    throw Refusal("there is no security {}; `tuos security list` shows them all", printable(move.security));
  move.member = security->member;
  const auto outcome = writing.transaction.append(to_event(move));
  if (outcome == LogWriter::Outcome::added && move.move != Move::interest) {
    const Money value = std::min(cash.value_of(*security), cash.value_of(*security, session.settings.at));
    if (move.amount > value) throw Refusal("{} is worth only {}", security->id, pesos(value));
    (move.move == Move::refund ? check_refund : check_drawdown)(books_of(writing.before), *security, move.amount,
                                                                session.settings.at);
  }
  writing.transaction.commit();
  return recorded(outcome, writing.transaction,
                  fmt::format("{} of {} on {}", name_of(move.move), pesos(move.amount), move.security));
}

Report rule_on_member(const Session& session, const MemberRuling& ruling, const std::string& reason) {
  Writing writing(session, reason);
  const Moment at = session.settings.at;
  require_member(writing.before, ruling.member);
  const CashRecords& cash = writing.before.cash();
  const auto& earlier = value_in(cash.rulings, ruling.member);
  bool repeated = cash.exempt(ruling.member, at) == (ruling.ruling == Ruling::exempted);
  if (ruling.ruling == Ruling::projected) {
    repeated = !earlier.empty() && earlier.back().monthly == ruling.monthly &&
               earlier.back().at.date().year() == at.date().year();
  }
  const auto cancels = [](const MemberRuling& each) { return each.ruling == Ruling::unexempted; };
  if (!repeated && ruling.ruling == Ruling::exempted && std::any_of(earlier.begin(), earlier.end(), cancels)) {
    const Books books = books_of(writing.before);
    require_clean_record(books, Ledger(books), ruling.member, at, "3.15.2.5");
  }
  const auto outcome = repeated ? LogWriter::Outcome::repeated : writing.transaction.append(to_event(ruling));
  writing.transaction.commit();
  return recorded(outcome, writing.transaction, ruling.member + " is " + name_of(ruling.ruling));
}

}  // namespace tuos
