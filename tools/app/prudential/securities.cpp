#include "tools/app/prudential/securities.hpp"

#include "billing/prudential/security_rules.hpp"
#include "events/cash_events.hpp"
#include "projections/treasury.hpp"
#include "tools/app/cash/payouts.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/recording.hpp"

namespace tuos {

Report list_securities(const LogView& view, Date today) {
  Table table{{"security"}, {"member"}, {"form"}, {"posted", Cells::decimal}, {"value", Cells::decimal},
              {"from"},     {"to"},     {"state"}};
  for (const auto& [id, each] : view.cash().securities) {
    const auto& [from, to] = each.valid;
    const Money value = view.cash().value_of(each);
    table.add({id, each.member, name_of(each.form), each.amount.text(), value.text(), from == dawn ? "" : from.text(),
               to == eternity ? "" : to.text(),
               value.zero()   ? "used up"
               : today < from ? "not yet valid"
               : today > to   ? "expired"
                              : "valid"});
  }
  return listing(std::move(table), "No security is held. Import a Securities file.", answer_at(today.text()));
}

Report move_security(const Session& session, SecurityMove move, const std::string& reason,
                     const std::string& file_path) {
  UnitOfWork work(session, reason);
  const CashRecords& cash = work.before.cash();
  const Security* security = find_in(cash.securities, move.security);
  if (security == nullptr)
    throw Refusal("there is no security {}; {} shows them all", printable(move.security), advice(Op::security_list));
  move.member = security->member;
  if (move.move == Move::refund && work.before.holder_of(to_event(move).key) == nullptr) {
    if (const Message caution = caution_record(books_of(work.before), move.member, session.settings.at);
        !caution.empty())
      work.caution(caution);
  }
  const std::string what = fmt::format("{} of {} on {}", name_of(move.move), pesos(move.amount), move.security);
  if (move.move == Move::refund && security->form == SecurityForm::cash)
    return record_refund(work, to_event(move), what, file_path);
  if (!file_path.empty())
    throw Refusal("{} is not cash, so the bank has nothing to pay; leave out {}", move.security, input("out"));
  return record_act(work, to_event(move), what);
}

Report rule_on_member(const Session& session, const MemberRuling& ruling, const std::string& reason) {
  UnitOfWork work(session, reason);
  const Moment at = session.settings.at;
  require_member(work.before, ruling.member);
  const CashRecords& cash = work.before.cash();
  const bool projecting = ruling.ruling == Ruling::projected;
  const std::string what = "that " + ruling.member + " is " + name_of(ruling.ruling);
  const Timed<MemberRuling>* latest = nullptr;
  for (const Timed<MemberRuling>& each : value_in(cash.rulings, ruling.member))
    latest = projecting || (each.ruling != Ruling::projected && each.at <= at) ? &each : latest;
  if (latest == nullptr && ruling.ruling == Ruling::unexempted)
    return recorded(LogWriter::Outcome::repeated, work, "that " + ruling.member + " is not exempt");
  if (latest != nullptr && latest->ruling == ruling.ruling && latest->monthly == ruling.monthly &&
      (!projecting || latest->at.date().year() == at.date().year()))
    return already_recorded(work, latest->event, what);
  const Books books = books_of(work.before);
  require_allowed(books, ruling, at);
  if (const Message caution = ruling.ruling == Ruling::exempted ? caution_renewal(books, ruling.member, at) : "";
      !caution.empty())
    work.caution(caution);
  const auto outcome = work.append(to_event(ruling));
  work.commit();
  return recorded(outcome, work, what);
}

}  // namespace tuos
