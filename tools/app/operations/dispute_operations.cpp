// Disputing a statement, and seeing why it is what it is.
#include "events/billing_events.hpp"
#include "tools/app/billing/changed_terms.hpp"
#include "tools/app/billing/diff.hpp"
#include "tools/app/billing/explain.hpp"
#include "tools/app/disputes/disputes.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/operations/subjects.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

constexpr auto decisions = name_list("uphold", "reject");

RunId disputed_run(const Call& call) {
  const Period period = call.period().value_or(Period{});
  const auto run = call.run();
  if (run && (run->period != period || run->kind != RunKind::adjustment))
    throw UsageError("{} must be an adjustment of {}", input("run"), period.text());
  return run.value_or(RunId{.period = period, .market = call.market()});
}

/// Only the operator may pass over a window, so no other is told how to.
Reply take_step(const Call& call, DisputeStep step) {
  const bool is_member = call.visitor != nullptr && !call.viewer().is_staff();
  if (is_member) step.override_reason.clear();
  try {
    Reply reply = take_dispute_step(call.session(), step, call.attached());
    reply.links = {{"Dispute " + step.dispute, "/dispute/show", {{"dispute", step.dispute}}}};
    return reply;
  } catch (const Refusal& refusal) {
    if (!is_member || !refusal.message().names_field("override")) throw;
    throw Refusal("{}", refusal.message().within_reach([](const Message::Piece& /*piece*/) { return false; },
                                                       "only the market operator can take it later"));
  }
}

Reply take_as_asked(const Call& call, Step kind) {
  if (call.visitor != nullptr && kind != Step::noticed) visible_dispute(call.look(), call.text("dispute"));
  const DisputeStep taken{.dispute = call.text("dispute"),
                          .step = kind,
                          .run = disputed_run(call),
                          .account = call.text("account"),
                          .member = call.text("member"),
                          .reason = call.text("reason"),
                          .override_reason = call.text("override")};
  return take_step(call, taken);
}

template <Step kind>
Reply do_dispute(const Call& call) {
  return take_as_asked(call, kind);
}

Reply do_decide(const Call& call) {
  if (!call.has("decision") && call.has("uphold") == call.has("reject"))
    throw UsageError("a decision needs either {} or {}", input("uphold"), input("reject"));
  const bool upholds = call.has("uphold") || call.text("decision") == "uphold";
  return take_as_asked(call, upholds ? Step::upheld : Step::rejected);
}

Reply do_resolve(const Call& call) {
  return take_as_asked(call, call.has("court_order") ? Step::court_ordered : Step::resolved);
}

/// The id follows from what is said, so a notice that is sent twice is recorded once.
Reply do_notice_of_error(const Call& call) {
  const auto [run, statement] = call.statement();
  const std::string id = notice_id(statement, call.text("reason"));
  const RunId& of = run.order.id;
  Reply reply =
      take_step(call, {.dispute = id,
                       .run = of.kind == RunKind::adjustment ? of : RunId{.period = of.period, .market = of.market},
                       .account = statement.account,
                       .member = statement.member,
                       .reason = call.text("reason"),
                       .override_reason = call.text("override")});
  if (reply.report.data.empty()) reply.report.data = show_dispute(call.session().view(), id).data.slice(0, 1);
  return reply;
}

Reply do_dispute_list(const Call& call) {
  return call.visitor == nullptr ? list_disputes(call.view()) : dispute_list(call.look());
}

Reply do_dispute_show(const Call& call) {
  return call.visitor == nullptr ? show_dispute(call.view(), call.text("dispute"))
                                 : dispute_page(call.look(), call.text("dispute"));
}

Reply do_attachment(const Call& call) {
  for (const auto& each : attachments_to(call.view(), visible_dispute(call.look(), call.text("dispute")))) {
    if (each.value.sha256 != call.text("sha256")) continue;
    Reply reply;
    const std::string bytes = call.log().at(each.event).block;
    if (call.visitor == nullptr) {
      save_file(call.text("out"), bytes);
      reply.report.announce(fmt::format("Wrote {}, which came as {}.", printable(call.text("out")), each.value.name));
    } else {
      reply.report.document = bytes;
      reply.file_name = each.value.name;
    }
    return reply;
  }
  throw NotFound("the dispute has no file with that hash; {} lists its files",
                 advice(Op::dispute_show, {{"dispute", call.text("dispute")}}));
}

Reply do_changes(const Call& call) {
  return adjusted_intervals(call.view(), *call.run(), call.party(), call.date("day"));
}

Reply explain_to_visitor(const Call& call, ExplainRequest request, std::optional<Date> day) {
  if (day && !request.run.period.range().contains(*day))
    throw UsageError("{} is not in the period {}", day->text(), request.run.period.text());
  request.may_cite = [&](const Event& event) { return call.visitor->viewer.sees(event); };
  Reply reply = explain(call.view(), request);
  reply.links = {
      {"The statement",
       "/statement",
       {{"run", request.run.text()}, {"account", request.party.account}, {"statement", call.text("statement")}}}};
  return reply;
}

Reply do_explain(const Call& call) {
  const bool own = call.has("own");
  const ExplainRequest request{own ? RunId{*call.period("run")} : *call.run(), call.party(),
                               call.choice<Charge>("charge"), call.date("day"), call.interval("interval")};
  const std::optional<Date> day = request.interval ? request.interval->day : request.day;
  if (call.visitor != nullptr) return explain_to_visitor(call, request, day);
  call.refuse_together("day", "interval");
  if (!own) return explain(call.view(), request);
  return explain_own(
      {call.view().in(call.market()),
       {.period = request.run.period, .day = day, .accounts = {request.party.account}, .today = call.at().date()}},
      request);
}

Reply do_diff(const Call& call) {
  const DiffRequest request{*call.run("from"), call.text("to") == "now" ? std::nullopt : call.run("to"),
                            call.text("account")};
  return diff_report(call.view(), request);
}

}  // namespace

std::vector<Operation> dispute_operations() {
  constexpr Field id = argument("dispute", Takes::dispute, "The dispute").called("ID");
  constexpr Field reason = usual::reason.saying("What is claimed or was decided");
  constexpr Field late =
      option("override", Takes::text, "Why the step is taken after its window has closed").called("REASON").for_staff();
  constexpr Field attach = option("attach", Takes::file, "Keep this file with the step").repeated();
  constexpr Field decision{.name = "decision", .takes = Takes::choice, .help = "The decision", .choices = decisions};
  return {
      group("dispute", "Record and follow disputes"),
      step("dispute open", "Record a member's notice of error (Rules 3.14.5.3)",
           R"(D-1 --period 2026-06 --account BANAAG --reason "Meter fault")",
           {argument("dispute", Takes::id, "Your name for the dispute").called("ID").like("D-1"),
            option("period", Takes::period, "The period of the statement").required(),
            option("account", Takes::account, "The account of the statement").required(), usual::whose,
            usual::market.unused_with("run"), option("run", Takes::run, "The adjustment that it is about (the final)"),
            reason, late, attach},
           do_dispute<Step::noticed>)
          .with_attachments()
          .titled("Record a notice of error"),
      step("notice of error", "Open a dispute about a statement, within its window (Rules 3.14.5.3)", "",
           {usual::run, usual::account, usual::statement, usual::reason.saying("What is wrong")}, do_notice_of_error)
          .only_at(Reach::site)
          .at("/disputes/open")
          .titled("File a notice of error")
          .with_attachments()
          .beside("/statement")
          .open_to(OpenTo::members),
      step("dispute decide", "Record the operator's decision on a notice of error (Rules 3.14.5.4)",
           R"(D-1 --reject --reason "The meter passed its test")",
           {id, flag("uphold", "There was an error").only_at(Reach::terminal),
            flag("reject", "There was none").only_at(Reach::terminal), decision.only_at(Reach::site).required(),
            reason.saying("The grounds of the decision"), attach},
           do_decide)
          .at("/disputes/decide")
          .titled("Decide")
          .with_attachments()
          .beside("/dispute/show"),
      step("dispute lodge", "Record that the member disputes the decision (Rules 3.14.5.4)",
           R"(D-1 --reason "The test was flawed")", {id, reason.saying("Why the decision is wrong"), late, attach},
           do_dispute<Step::lodged>)
          .titled("Dispute the decision")
          .with_attachments()
          .beside("/dispute/show")
          .open_to(OpenTo::members),
      step("dispute resolve", "Record the resolution or court order (Rules 3.14.9.1)",
           R"(D-1 --reason "Readings to be replaced")",
           {id, reason, flag("court_order", "It is a court's final order"), late, attach}, do_resolve)
          .titled("Record the resolution")
          .with_attachments()
          .beside("/dispute/show"),
      step("dispute withdraw", "Record that the member withdraws a dispute", R"(D-1 --reason "Our mistake")",
           {id, usual::reason}, do_dispute<Step::withdrawn>)
          .titled("Withdraw the dispute")
          .beside("/dispute/show")
          .open_to(OpenTo::members),
      question("dispute list", "Every dispute with its latest step", "", {}, do_dispute_list)
          .at("/disputes")
          .titled("Disputes")
          .open_to(OpenTo::members),
      question("dispute show", "One dispute's steps and deadlines", "D-1", {id}, do_dispute_show)
          .titled("Dispute")
          .open_to(OpenTo::members),
      question(
          "dispute attachment", "A file that came with a step, by its hash",
          "D-1 --sha256 9f86d081 --out test-report.pdf",
          {id, option("sha256", Takes::id, "The file's SHA-256, in full").called("HASH").like("9f86d081").required(),
           option("out", Takes::file, "Where to write").required(Reach::terminal)},
          do_attachment)
          .giving(Gives::file)
          .open_to(OpenTo::members),
  };
}

std::vector<Operation> explaining_operations() {
  return {
      question("explain", "Follow a statement down to clauses, intervals, events and files",
               R"(2026-06-F BANAAG --interval "2026-06-10 18:05")",
               {argument("run", Takes::text, "The run, or for an own settlement the billing period")
                    .only_at(Reach::terminal),
                usual::run.only_at(Reach::site), usual::account,
                usual::market.only_at(Reach::terminal).unused_without("own"),
                flag("own", "Explain an own settlement").only_at(Reach::terminal),
                usual::whose.only_at(Reach::terminal).unused_with("own"), usual::statement,
                one_of<Charge>("charge", "Only this line").called("NAME"),
                option("day", Takes::date, "Every term of this day"),
                option("interval", Takes::interval, "Every term of the interval that ends then")},
               do_explain)
          .slow()
          .about_a_run()
          .titled("Explanation")
          .open_to(OpenTo::members),
      question("statement changes", "The intervals that an adjustment changed for an account, before and after",
               "2026-06-A1 BANAAG",
               {usual::run.saying("An adjustment").like("2026-06-A1"), usual::account,
                usual::whose.only_at(Reach::terminal), usual::statement, usual::only_day},
               do_changes)
          .slow()
          .about_a_run()
          .titled("What an adjustment changed")
          .open_to(OpenTo::members),
      question("diff", "Show what changed between two runs, and which events caused it",
               "2026-06-F 2026-06-A1 --account TALA",
               {argument("from", Takes::run, "A run"),
                argument("to", Takes::run_or_now, "Another run, or now (now)").optional(),
                usual::only_account.saying("Only this account, with the terms that changed")},
               do_diff)
          .slow(),
  };
}

}  // namespace tuos
