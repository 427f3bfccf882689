// The operator's decisions about a member.
#include "tools/app/cash/payouts.hpp"
#include "tools/app/mail/mail_settings.hpp"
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

Reply do_members(const Call& call) { return member_list(call.look()); }

Reply do_member(const Call& call) {
  if (call.member().empty()) return member_list(call.look());
  return member_page(call.look(), call.member());
}

Reply do_contact(const Call& call) {
  return record_contact(call.session(), {call.text("member"), call.text("email"), call.text("name"), !call.has("end")});
}

}  // namespace

std::vector<Operation> member_operations() {
  const auto deciding = {usual::member, usual::reason};
  const auto notifying = {
      usual::member, usual::reason, usual::letters.unused_with("indirect"),
      option("indirect", Takes::text, "Only this indirect member of it (Rules 2.7.2)").called("NAME")};
  return {
      group("member", "The operator's decisions about a member"),
      question("member list", "Each member with its name, its state and its balances", "", {}, do_members)
          .at("/members")
          .titled("Members")
          .totalled("owes owed prepaid exposure trading_limit"),
      page("one member", "A member's position, accounts, nodes, contacts and history", {usual::any_member}, do_member)
          .at("/member")
          .titled("Member")
          .open_to(OpenTo::members),
      step("member contact", "Record an address that gets a member's letters by email",
           R"(BANAAG --email billing@banaag.example --name "The treasurer")",
           {usual::member,
            option("email", Takes::id, "The address").called("ADDRESS").like("billing@banaag.example").required(),
            option("name", Takes::text, "Whose it is"), flag("end", "It is to get no more")},
           do_contact)
          .titled("Add or end a contact"),
      step("member exempt", "Exempt a member from providing security (Rules 3.15.2.2)",
           R"(AMIHAN --reason "A net seller")", deciding, do_rule<Ruling::exempted>)
          .titled("Exempt a member"),
      step("member unexempt", "Cancel a member's exemption (Rules 3.15.2.3)", R"(AMIHAN --reason "It failed to pay")",
           deciding, do_rule<Ruling::unexempted>)
          .titled("Cancel an exemption"),
      step("member project", "Assess a member on a projected amount for each period (Rules 3.15.4)",
           R"(TALA --amount 90000000 --reason "A new member")",
           {usual::member, option("amount", Takes::pesos, "The amount").required(), usual::reason},
           do_rule<Ruling::projected>)
          .titled("Assess a member"),
      step("member hold", "Pass a member over in payouts, and keep its share", R"(AMIHAN --reason "Account closed")",
           deciding, do_hold<true>)
          .titled("Hold payouts"),
      step("member release", "Pay a member out again", R"(AMIHAN --reason "New account confirmed")", deciding,
           do_hold<false>)
          .titled("Release payouts"),
      step("member suspend", "Suspend a member for a default that the books do not show",
           R"(TALA --reason "In receivership")", notifying, do_standing<NoticeKind::suspension>)
          .titled("Suspend a member"),
      step("member reinstate", "Revoke a member's suspension", R"(TALA --reason "Receivership lifted")", notifying,
           do_standing<NoticeKind::revocation>)
          .titled("Reinstate a member")
          .formerly("member revoke"),
      step("member deregister", "Deregister a member (Rules 3.15.8.6)", R"(TALA --reason "Wound up")",
           {usual::member, usual::reason, usual::letters}, do_standing<NoticeKind::deregistration>)
          .titled("Deregister a member"),
      step("member extend", "Record a later deadline for a notice, agreed in writing",
           R"(--notice 1502 --to 2026-07-10 --reason "Letter of 6 July")",
           {option("notice", Takes::number, "The notice's number").like("1502").required(),
            option("to", Takes::time, "The new deadline; a day alone means its end").required(), usual::reason},
           do_extend)
          .titled("Extend a deadline")
          .beside("/notice"),
      step("member leave", "Record a member's notice to leave the market (Rules 2.6)",
           R"(TALA --from 2026-09-26 --reason "Letter of 1 August")",
           {usual::member, option("from", Takes::date, "The first day on which it is no member").required(),
            usual::reason},
           do_change_membership<MemberChange::leaves>)
          .titled("Record that a member leaves"),
      step("member return", "Register a former member again (Rules 2.8.1.2)", R"(TALA --reason "Application approved")",
           deciding, do_change_membership<MemberChange::returns>)
          .titled("Register a member again"),
  };
}

}  // namespace tuos
