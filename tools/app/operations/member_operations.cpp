// The operator's decisions about a member.
#include "tools/app/cash/payouts.hpp"
#include "tools/app/operations/subjects.hpp"
#include "tools/app/prudential/membership_changes.hpp"
#include "tools/app/prudential/notice_issuing.hpp"
#include "tools/app/prudential/securities.hpp"

namespace tuos {
namespace {

template <bool held>
Reply do_hold(const Call& call) {
  return hold_payouts(call.session(), {call.text("member"), held}, call.text("reason"));
}

template <Ruling ruling>
Reply do_rule(const Call& call) {
  return rule_on_member(call.session(), {call.text("member"), ruling, call.money("amount")}, call.text("reason"));
}

template <MemberChange change>
Reply do_change_membership(const Call& call) {
  const Moment from = call.moment("from").value_or(call.at());
  return change_membership(call.session(), {call.text("member"), change, call.text("indirect"), from},
                           call.text("reason"));
}

template <NoticeKind kind>
Reply do_standing(const Call& call) {
  constexpr MemberChange indirectly =
      kind == NoticeKind::suspension ? MemberChange::suspends_indirect : MemberChange::revokes_indirect;
  if (call.has("indirect")) return do_change_membership<indirectly>(call);
  return decide_standing(call.session(), {.member = call.text("member"), .kind = kind, .folder = call.letter_folder()},
                         call.text("reason"));
}

Reply do_extend(const Call& call) {
  return extend_deadline(call.session(), *call.whole("notice"), *call.moment("to", last_minute), call.text("reason"));
}

}  // namespace

std::vector<Operation> member_operations() {
  const auto deciding = {usual::member, usual::reason};
  const auto notifying = {
      usual::member, usual::reason, usual::letters.unused_with("indirect"),
      option("indirect", Takes::text, "Only this indirect member of it (Rules 2.7.2)").called("NAME")};
  return {
      group("member", "The operator's decisions about a member"),
      step("member exempt", "Exempt a member from providing security (Rules 3.15.2.2)",
           R"(AMIHAN --reason "A net seller")", deciding, do_rule<Ruling::exempted>),
      step("member unexempt", "Cancel a member's exemption (Rules 3.15.2.3)", R"(AMIHAN --reason "It failed to pay")",
           deciding, do_rule<Ruling::unexempted>),
      step("member project", "Assess a member on a projected amount for each period (Rules 3.15.4)",
           R"(TALA --amount 90000000 --reason "A new member")",
           {usual::member, option("amount", Takes::pesos, "The amount").required(), usual::reason},
           do_rule<Ruling::projected>),
      step("member hold", "Pass a member over in payouts, and keep its share", R"(AMIHAN --reason "Account closed")",
           deciding, do_hold<true>),
      step("member release", "Pay a member out again", R"(AMIHAN --reason "New account confirmed")", deciding,
           do_hold<false>),
      step("member suspend", "Suspend a member for a default that the books do not show",
           R"(TALA --reason "In receivership")", notifying, do_standing<NoticeKind::suspension>),
      step("member reinstate", "Revoke a member's suspension", R"(TALA --reason "Receivership lifted")", notifying,
           do_standing<NoticeKind::revocation>)
          .formerly("member revoke"),
      step("member deregister", "Deregister a member (Rules 3.15.8.6)", R"(TALA --reason "Wound up")",
           {usual::member, usual::reason, usual::letters}, do_standing<NoticeKind::deregistration>),
      step("member extend", "Record a later deadline for a notice, agreed in writing",
           R"(--notice 1502 --to 2026-07-10 --reason "Letter of 6 July")",
           {option("notice", Takes::number, "The notice's number").like("1502").required(),
            option("to", Takes::time, "The new deadline; a day alone means its end").required(), usual::reason},
           do_extend),
      step("member leave", "Record a member's notice to leave the market (Rules 2.6)",
           R"(TALA --from 2026-09-26 --reason "Letter of 1 August")",
           {usual::member, option("from", Takes::date, "The first day on which it is no member").required(),
            usual::reason},
           do_change_membership<MemberChange::leaves>),
      step("member return", "Register a former member again (Rules 2.8.1.2)", R"(TALA --reason "Application approved")",
           deciding, do_change_membership<MemberChange::returns>),
  };
}

}  // namespace tuos
