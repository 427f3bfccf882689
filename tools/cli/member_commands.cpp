// The operator's decisions about a member.

#include "tools/app/cash/payouts.hpp"
#include "tools/app/prudential/membership_changes.hpp"
#include "tools/app/prudential/notice_issuing.hpp"
#include "tools/app/prudential/securities.hpp"
#include "tools/cli/command.hpp"

namespace tuos {
namespace {

template <bool held>
Report hold(const Arguments& given) {
  return hold_payouts(given.open(Access::write), {given.text("MEMBER"), held}, given.text("--reason"));
}

template <Ruling ruling>
Report rule(const Arguments& given) {
  const MemberRuling ruled{given.text("MEMBER"), ruling, given.money("--amount")};
  return rule_on_member(given.open(Access::write), ruled, given.text("--reason"));
}

template <NoticeKind kind>
Report standing(const Arguments& given) {
  if (given.has("--indirect")) {
    if (given.text("--indirect").empty()) throw UsageError("--indirect is blank");
    const MemberChange change =
        kind == NoticeKind::suspension ? MemberChange::suspends_indirect : MemberChange::revokes_indirect;
    return change_membership(given.open(Access::write),
                             {given.text("MEMBER"), change, given.text("--indirect"), given.settings().at},
                             given.text("--reason"));
  }
  return decide_standing(given.open(Access::write),
                         {.member = given.text("MEMBER"), .kind = kind, .folder = letter_folder(given)},
                         given.text("--reason"));
}

Report received(const Arguments& given) {
  const Position notice = *given.whole("NOTICE", 1);
  return record_late_receipt(given.open(Access::write), notice, given.text("--reason"));
}

Report extend(const Arguments& given) {
  const Position notice = *given.whole("--notice", 1);
  const auto day = Date::parse(given.text("--to"));
  const Moment due = day ? Moment::of(*day, last_minute) : *given.moment("--to");
  return extend_deadline(given.open(Access::write), notice, due, given.text("--reason"));
}

Report leave(const Arguments& given) {
  const Membership change{
      .member = given.text("MEMBER"), .change = MemberChange::leaves, .from = Moment::of(*given.date("--from"))};
  return change_membership(given.open(Access::write), change, given.text("--reason"));
}

Report come_back(const Arguments& given) {
  const Membership change{.member = given.text("MEMBER"), .change = MemberChange::returns, .from = given.settings().at};
  return change_membership(given.open(Access::write), change, given.text("--reason"));
}

}  // namespace

std::vector<Command> membership_commands() {
  const Option whom{"MEMBER", "", "A member", Arity::required};
  const Option why{"--reason", "TEXT", "Why", Arity::required};
  const Option projected{"--amount", "PHP", "The amount", Arity::required};
  const Option letters{"--out", "DIR", "Where letters go (notices)"};
  const Option indirect{"--indirect", "NAME", "Only this indirect member of it (Rules 2.7.2)"};
  return {
      {"member", "The operator's decisions about a member", "tuos member exempt AMIHAN --reason \"A net seller\""},
      {"member exempt",
       "Exempt it from providing security (Rules 3.15.2.2)",
       "tuos member exempt AMIHAN --reason \"A net seller\"",
       {whom, why},
       rule<Ruling::exempted>},
      {"member unexempt",
       "Cancel its exemption (Rules 3.15.2.3)",
       "tuos member unexempt AMIHAN --reason \"It failed to pay\"",
       {whom, why},
       rule<Ruling::unexempted>},
      {"member project",
       "Assess it on a projected amount for each period (Rules 3.15.4)",
       "tuos member project TALA --amount 90000000 --reason \"A new member\"",
       {whom, projected, why},
       rule<Ruling::projected>},
      {"member hold",
       "Pass it over in payouts, and keep its share",
       "tuos member hold AMIHAN --reason \"Account closed\"",
       {whom, why},
       hold<true>},
      {"member release",
       "Pay it out again",
       "tuos member release AMIHAN --reason \"New account confirmed\"",
       {whom, why},
       hold<false>},
      {"member suspend",
       "Suspend it for a default that the books do not show",
       "tuos member suspend TALA --reason \"In receivership\"",
       {whom, why, letters, indirect},
       standing<NoticeKind::suspension>},
      {"member revoke",
       "Revoke its suspension",
       "tuos member revoke TALA --reason \"Receivership lifted\"",
       {whom, why, letters, indirect},
       standing<NoticeKind::revocation>},
      {"member deregister",
       "Deregister it (Rules 3.15.8.6)",
       "tuos member deregister TALA --reason \"Wound up\"",
       {whom, why, letters},
       standing<NoticeKind::deregistration>},
      {"member received",
       "Record that a notice reached it only at --at",
       "tuos member received 1502 --at 2026-07-06 --reason \"Courier's slip\"",
       {{"NOTICE", "", "The notice's number", Arity::required}, why},
       received},
      {"member extend",
       "Record a later deadline for a notice, agreed in writing",
       "tuos member extend --notice 1502 --to 2026-07-10 --reason \"Letter of 6 July\"",
       {{"--notice", "N", "The notice's number", Arity::required},
        {"--to", "TIME", "The new deadline; a day alone means its end", Arity::required},
        why},
       extend},
      {"member leave",
       "Record its notice to leave the market (Rules 2.6)",
       "tuos member leave TALA --from 2026-09-26 --reason \"Letter of 1 August\"",
       {whom, {"--from", "DATE", "The first day on which it is no member", Arity::required}, why},
       leave},
      {"member return",
       "Register it again (Rules 2.8.1.2)",
       "tuos member return TALA --reason \"Application approved\"",
       {whom, why},
       come_back},
  };
}

}  // namespace tuos
