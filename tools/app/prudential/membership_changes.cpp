#include "tools/app/prudential/membership_changes.hpp"

#include "billing/prudential/membership.hpp"
#include "events/cash_events.hpp"
#include "tools/app/gate/answers.hpp"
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
  if (leaves) work.caution(caution_leaving(change, session.settings.at.date(), work.before.reference().parties));
  return record_act(work, to_event(change), in_words(change));
}

Report extend_deadline(const Session& session, Position notice, Moment due, const std::string& reason) {
  UnitOfWork work(session, reason);
  const Extension extension{notice, event_in(work.before, notice).subject, due};
  return record_act(work, to_event(extension), fmt::format("that notice {} is now due by {}", notice, due.text()));
}

}  // namespace tuos
