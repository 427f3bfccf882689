// Work on the outbox.

#include "projections/outbox.hpp"
#include "tools/app/status/work_sources.hpp"

namespace tuos {
namespace {

void add_unreachable(const WorkScope& scope, Work& work) {
  const Register& parties = scope.now.reference().parties;
  std::set<std::string> members;
  for (const Account& each : parties.accounts(scope.today())) {
    if (contacts_of(parties, each.member).empty() && !scope.now.cash().has_left(each.member, scope.at))
      members.insert(each.member);
  }
  if (members.empty()) return;
  work.push_back({.kind = WorkKind::mail,
                  .subject = members.size() == 1 ? *members.begin() : counted(members.size(), "member"),
                  .what = "without a contact, nothing is emailed",
                  .step = advice(Op::member_contact, {{"member", *members.begin()}, {"email"}})});
}

}  // namespace

void add_mail_work(const WorkScope& scope, Work& work) {
  const Outbox outbox(scope.now, scope.today());
  if (!outbox.setting.on) return;
  ByName<std::vector<const Unsent*>> failed;
  std::size_t late = 0;
  for (const Unsent& each : outbox.waiting) {
    constexpr std::int64_t an_hour = 3'600'000'000;
    if (!each.failure.empty()) failed[each.letter.member].push_back(&each);
    late += each.failure.empty() && scope.at.microseconds - each.letter.at.microseconds > an_hour ? 1 : 0;
  }
  for (const auto& [member, letters] : failed) {
    const Unsent& last = *letters.back();
    work.push_back(
        {.kind = WorkKind::mail,
         .subject = member,
         .due = end_of(scope.today()),
         .what = compose(
             "{} could not be sent{}: {}; correct its contact with {}, or deliver by other means and record that",
             counted(letters.size(), "email"), last.address.empty() ? "" : " to " + last.address, last.failure,
             advice(Op::member_contact, {{"member", member}})),
         .step = advice(Op::mail_dismiss, {{"member", member}, {"reason"}})});
  }
  if (late > 0) {
    work.push_back(
        {.kind = WorkKind::mail,
         .subject = counted(late, "email"),
         .due = end_of(scope.today()),
         .what = compose("not sent for over an hour; see that the server is given an SMTP server; {} sends them once",
                         advice(Op::mail_send)),
         .step = advice(Op::mail_list)});
  }
  add_unreachable(scope, work);
}

}  // namespace tuos
