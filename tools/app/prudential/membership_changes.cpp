#include "tools/app/prudential/membership_changes.hpp"

#include "events/cash_events.hpp"
#include "tools/app/gate/recording.hpp"

namespace tuos {
namespace {

std::string in_words(const Membership& change) {
  switch (change.change) {
    case MemberChange::leaves: return fmt::format("that {} leaves on {}", change.member, change.from.date().text());
    case MemberChange::returns: return fmt::format("that {} is registered again", change.member);
    default:
      return fmt::format("that {}, an indirect member of {}, is {}suspended", printable(change.indirect), change.member,
                         change.change == MemberChange::suspends_indirect ? "" : "no longer ");
  }
}

void caution_leaving(const Membership& change, Date today, UnitOfWork& work) {
  constexpr int days_of_notice = 30;
  const Date day = change.from.date();
  if (day - today < days_of_notice)
    work.caution(fmt::format("{} is less than {} business days away (WESM Rules 2.6.2)", day.text(), days_of_notice));
  const Register& parties = work.before.reference().parties;
  std::size_t kept = 0;
  for (const Node& node : parties.nodes(day))
    kept += parties.account(node.account, day).value_or(Account{}).member == change.member ? 1 : 0;
  if (kept > 0)
    work.caution(
        fmt::format("{} still has {} on {}, and will be billed for what they meter; see `tuos register transfer`",
                    change.member, counted(kept, "node"), day.text()));
}

}  // namespace

Report change_membership(const Session& session, const Membership& change, const std::string& reason) {
  UnitOfWork work(session, reason);
  require_member(work.before, change.member);
  if (change.member == operator_account) throw Refusal("OPERATOR is the market operator, and no member");
  const CashRecords& cash = work.before.cash();
  const bool leaves = change.change == MemberChange::leaves;
  const Timed<Membership>* latest = cash.membership(change.member, never, change.indirect);
  const Timed<Notice>* standing = cash.standing(change.member, never);
  const bool deregistered = standing != nullptr && standing->kind == NoticeKind::deregistration;
  if (latest != nullptr && latest->change == change.change && (leaves ? latest->from == change.from : !deregistered))
    return already_recorded(work, latest->event, in_words(change));
  if (leaves) caution_leaving(change, session.settings.at.date(), work);
  return record_act(work, to_event(change), in_words(change));
}

Report extend_deadline(const Session& session, Position notice, Moment due, const std::string& reason) {
  UnitOfWork work(session, reason);
  const Extension extension{notice, session.log().at(notice).subject, due};
  return record_act(work, to_event(extension), fmt::format("that notice {} is now due by {}", notice, due.text()));
}

}  // namespace tuos
