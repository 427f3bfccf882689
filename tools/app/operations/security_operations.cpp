// Exposure, security and notices.
#include "events/cash_events.hpp"
#include "tools/app/operations/subjects.hpp"
#include "tools/app/prudential/exposure.hpp"
#include "tools/app/prudential/forbearances.hpp"
#include "tools/app/prudential/notice_issuing.hpp"
#include "tools/app/prudential/notice_letters.hpp"
#include "tools/app/prudential/securities.hpp"
#include "tools/io/documents/letter.hpp"

namespace tuos {
namespace {

Reply do_prudential(const Call& call) {
  const std::string member = call.member();
  return member.empty() ? prudential_report(call.view(), call.at())
                        : explain_prudential(call.view(), member, call.at());
}

Reply do_exposure(const Call& call) {
  if (!call.has("project")) return exposure_report(call.view(), call.member(), call.at());
  if (call.member().empty()) throw UsageError("{} is for one member; name it", input("project"));
  const StatedChange supposed = stated_change_of(call);
  return exposure_report(call.view(), call.member(), call.at(), &supposed);
}

Reply do_notices(const Call& call) {
  const bool issuing = call.has("issue");
  const NoticeChoice choice{call.text("member"), call.choice<NoticeKind>("kind"),
                            call.choice<Delivery>("delivery").value_or(Delivery::hand),
                            issuing ? call.letter_folder() : call.text("out")};
  return issuing ? issue_notices(call.session(), choice) : list_notices(call.session(), choice, call.has("all"));
}

Reply do_notices_page(const Call& call) { return notice_list(call.look(), call.member()); }
Reply do_notice_page(const Call& call) { return notice_page(call.look(), call.log(), *call.whole("notice")); }

Reply do_letter(const Call& call) {
  const Position position = *call.whole("notice");
  for (const auto& [member, notices] : call.view().cash().notices) {
    for (const Timed<Notice>& notice : notices) {
      if (notice.event != position || !call.visitor->viewer.sees_member(member)) continue;
      Reply reply;
      reply.report.document = pdf_of(NoticeLetters(call.log(), call.view()).document(notice));
      reply.file_name = fmt::format("{}-{}.pdf", name_of(notice.kind), position);
      return reply;
    }
  }
  throw NotFound("there is no such notice for you to see");
}

Reply do_late_receipt(const Call& call) {
  return record_late_receipt(call.session(), *call.whole("notice"), call.text("reason"));
}

Reply do_forgo(const Call& call) {
  return forgo_notices(call.session(), call.text("member"), *call.choice<NoticeKind>("kind"), call.run(),
                       call.text("reason"));
}

Reply do_forgone(const Call& call) { return list_forbearances(call.view(), call.text("member"), call.at()); }

Reply do_security_list(const Call& call) { return list_securities(call.view(), call.at().date()); }

template <Move move>
Reply do_move_security(const Call& call) {
  const SecurityMove moved{call.text("reference"), call.text("id"),       "", move,
                           *call.money("amount"),  call.has("contingent")};
  return move_security(call.session(), moved, call.text("reason"), call.text("out"));
}

}  // namespace

std::vector<Operation> security_operations() {
  constexpr Field notice = argument("notice", Takes::number, "The notice's number").like("1502");
  constexpr Field id = argument("id", Takes::id, "The security").like("S-1");
  const auto moving = {id, usual::amount, usual::reference, usual::reason.optional()};
  return {
      question("prudential", "Every member's position against its security, or one explained", "--at 2026-07-03",
               {usual::any_member}, do_prudential)
          .titled("Security")
          .totalled("maximum_exposure trading_limit actual_exposure shortfall")
          .open_to(OpenTo::members),
      question("exposure", "Exposure by day, with trading that is not yet billed", "BANAAG",
               {usual::any_member, usual::project, usual::price_change, usual::load_change}, do_exposure)
          .slow()
          .open_to(OpenTo::members),
      question(
          "notices", "Margin calls and the other notices that are due", "--issue",
          {flag("issue", "Record each once, and write its letter"),
           flag("all", "List every notice ever issued").without("issue"), usual::only_member,
           one_of<NoticeKind>("kind", "Only this kind").called("KIND"),
           one_of<Delivery>("delivery", "How it is sent, which decides the day of receipt (hand)").unused_with("all"),
           usual::letters, usual::dry_run.with("issue")},
          do_notices)
          .at("/notices/due")
          .titled("Notices due")
          .varied({"issue", "issue", "Issue the notices"}),
      step("notices received", "Record that a notice reached its member only now, or at the business time",
           R"(1502 --at 2026-07-06 --reason "Courier's slip")", {notice, usual::reason}, do_late_receipt)
          .titled("Record a later receipt")
          .beside("/notice")
          .formerly("member received"),
      step("notices forgo", "Record a decision not to issue a notice that is due (Rules 3.14.11.2, 3.14.11.3)",
           R"(AMIHAN --kind default --reason "It will pay with its next bill")",
           {usual::member, one_of<NoticeKind>("kind", "The kind of notice").called("KIND").required(),
            option("run", Takes::payable_run, "Only the default notice for this run's debt"), usual::reason},
           do_forgo)
          .titled("Forgo a notice"),
      question("notices forgone", "The decisions not to issue a notice, and whether each still stands", "",
               {usual::only_member}, do_forgone)
          .titled("Notices forgone"),
      page("issued notices", "The margin calls and other notices that were issued", {usual::any_member},
           do_notices_page)
          .at("/notices")
          .titled("Notices")
          .totalled("still_asked")
          .open_to(OpenTo::members),
      page("one notice", "A notice, and whether it was met", {notice}, do_notice_page)
          .at("/notice")
          .titled("Notice")
          .open_to(OpenTo::members),
      page("notices letter", "A notice as a PDF", {notice}, do_letter)
          .giving(Gives::file)
          .titled("Letter")
          .open_to(OpenTo::members),
      group("security", "Securities that members have posted"),
      question("security list", "Each security with its value and state", "", {}, do_security_list)
          .titled("Securities")
          .totalled("posted value"),
      step("security interest", "Add the interest that a security has earned", "S-1 --amount 1520.40 --reference INT-7",
           moving, do_move_security<Move::interest>),
      step("security draw", "Draw on a security for what is overdue (Rules 3.15.6)",
           "S-1 --amount 250000 --reference DRAW-1",
           {id, usual::amount, usual::reference, usual::reason.optional(),
            flag("contingent", "Also for what a member in default owes and is not yet due")},
           do_move_security<Move::drawdown>)
          .titled("Draw on a security"),
      step("security restore", "Put a prepayment back into what was drawn",
           R"(S-1 --amount 250000 --reference BACK-1 --reason "It had paid")",
           {id, usual::amount, usual::reference, usual::reason}, do_move_security<Move::restoration>),
      step("security refund", "Give some of a security back (Rules 3.15.7)", "S-1 --amount 100000 --reference REF-1",
           {id, usual::amount, usual::reference, usual::reason.optional(), usual::bank_file},
           do_move_security<Move::refund>),
  };
}

}  // namespace tuos
