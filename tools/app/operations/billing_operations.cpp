// The monthly billing run: what is due, previews, and issuing.
#include "tools/app/billing/checking.hpp"
#include "tools/app/billing/issuing.hpp"
#include "tools/app/billing/previews.hpp"
#include "tools/app/billing/runs.hpp"
#include "tools/app/billing/surplus_report.hpp"
#include "tools/app/operations/performing.hpp"
#include "tools/app/operations/routes.hpp"
#include "tools/app/operations/subjects.hpp"
#include "tools/app/own_bill/own_allocations.hpp"
#include "tools/app/own_bill/own_bill.hpp"
#include "tools/app/status/status.hpp"
#include "tools/app/status/worklist.hpp"

namespace tuos {
namespace {

Reply do_status(const Call& call) { return status_report(call.view(), call.at(), call.period(), obstacles_for(call)); }

Reply do_todo(const Call& call) {
  return worklist_report(call.view(), call.at(), call.member(), obstacles_for(call),
                         call.visitor == nullptr || call.visitor->viewer.is_staff());
}

/// The API's reader gets the address of each step's page.
Table with_addresses(const Table& work) {
  Table table(work.columns());
  const std::size_t column = work.index_of("action");
  for (std::size_t i = 0; i < work.rows().size(); ++i) {
    std::vector<std::string> row = work.rows()[i];
    const Message* action = work.message_at(i, column);
    const Route* route = action == nullptr ? nullptr : route_for(action->pieces().back());
    row[column] = route == nullptr ? "" : route->address(action->pieces().back().inputs);
    table.add(std::move(row));
  }
  return table;
}

Reply do_home(const Call& call) {
  if (call.visitor->viewer.is_staff()) {
    Reply reply = what_needs_doing(call.view(), call.at(), obstacles_for(call));
    reply.report.data = with_addresses(reply.report.data);
    reply.title = "What needs doing";
    reply.links = {{"Upload a file", "/uploads"}, {"The whole timetable", "/status"}};
    return reply;
  }
  Reply reply = member_home(call.look(), call.member());
  reply.links = {{"Your statements", "/statements"}, {"Your payments", "/ledger/payments"}};
  return reply;
}

Reply do_periods(const Call& call) { return period_list(call.look()); }
Reply do_period(const Call& call) { return period_page(call.look(), *call.period(), obstacles_for(call)); }

Reply do_check(const Call& call) {
  Report report = check_period(call.view(), *call.period(), call.at().date());
  // On the site a finding is the answer, and not a conflict.
  if (call.visitor != nullptr) report.found_difference = false;
  return report;
}

/// From a rulebook's name, and settings such as `surplus_method=retain`.
std::vector<Setting> supposed_by(const Call& call, const std::string& rules, const std::string& set) {
  std::vector<Setting> settings;
  if (call.has(rules)) settings.push_back({Parameter::rulebook, call.text(rules)});
  for (const std::string& text : call.list(set)) {
    const std::size_t equals = text.find('=');
    const auto parameter = named<Parameter>(text.substr(0, equals));
    if (!parameter || equals == std::string::npos) {
      throw UsageError("{} takes NAME=VALUE, not '{}'; {} lists the names", input(set), printable(text),
                       advice(Op::register_parameters));
    }
    try {
      settings.push_back({*parameter, check_value(*parameter, text.substr(equals + 1)).text});
    } catch (const Refusal& refusal) {
      throw UsageError("the value in '{}' {}", printable(text), refusal.message());
    }
  }
  return settings;
}

PreviewRequest preview_request(const Call& call, const std::string& prefix = "") {
  return {*call.period(), call.date("day"), call.choice<Quantities>("quantities").value_or(Quantities::metered),
          supposed_by(call, prefix + "rules", prefix + "set")};
}

Reply do_settle(const Call& call) {
  const PreviewRequest request = preview_request(call);
  if (!call.has("own")) return preview_lines(call.view().in(call.market()), request);
  if (call.has("out") && !call.text("out").ends_with(".xlsx"))
    throw UsageError("{} names a workbook, such as bill.xlsx", input("out"));
  for (const char* other : {"day", "by", "out", "allocation"}) call.refuse_together("project", other);
  const StatedChange supposed = stated_change_of(call);
  const LogView view = call.view().in(call.market()).supposing(request.supposed);
  OwnRequest own = own_request(call);
  if (call.has("project")) return projected_bill({view, own}, supposed, call.at());
  const std::vector<Message> warnings = add_allocations(view, call.list("allocation"), own);
  Report report = own_bill({view, own}, call.choice<Grain>("by"), call.text("out"));
  report.warn(warnings);
  return report;
}

Reply do_surplus(const Call& call) {
  const PreviewRequest request = preview_request(call);
  if (call.has("out")) return publish_surplus(call.session(), request, call.text("out"));
  return surplus_report(call.view(), request);
}

Reply do_what_if(const Call& call) {
  const PreviewRequest base = preview_request(call, "base_");
  const std::vector<Setting> alternative = supposed_by(call, "rules", "set");
  if (alternative.empty()) throw UsageError("name the alternative with {} or {}", input("rules"), input("set"));
  return what_if(call.view().in(call.market()), base, alternative);
}

Reply issue_as_asked(const Call& call, RunKind kind) {
  const IssueRequest request{
      *call.period(),        kind,         call.text("dispute"), call.text("reason"), call.date("learned"),
      call.text("override"), call.market()};
  if ((kind == RunKind::adjustment) == (request.dispute.empty() && request.reason.empty())) {
    throw UsageError("an adjustment needs {} or {}, and no other run takes either", input_for("dispute", "ID"),
                     input_for("reason", "TEXT"));
  }
  Reply reply = issue_run(call.session(), request);
  for (const auto& row : reply.report.data.rows())
    reply.links.push_back({"The statements of " + row.front(), "/statements", {{"run", row.front()}}});
  return reply;
}

template <RunKind kind>
Reply do_issue(const Call& call) {
  return issue_as_asked(call, kind);
}

Reply do_issue_any(const Call& call) { return issue_as_asked(call, *call.choice<RunKind>("kind")); }

Reply do_runs(const Call& call) { return list_runs(call.view(), call.period(), call.has("withdrawn")); }

std::vector<Operation> issuing_operations() {
  constexpr Field dispute = option("dispute", Takes::dispute, "The dispute that an adjustment follows");
  constexpr Field reason =
      usual::reason.optional().saying("The error that an adjustment revises; printed on every statement");
  return {
      group("issue", "Issue a run of statements"),
      step("issue preliminary", "Issue preliminary statements; schedules stand in for missing readings", "2026-06",
           {usual::period, usual::market}, do_issue<RunKind::preliminary>)
          .slow()
          .titled("Issue the preliminary")
          .previewed("Preview of the preliminary"),
      step("issue final", "Issue the final statements; refused while the data has gaps", "2026-06",
           {usual::period, usual::market}, do_issue<RunKind::final>)
          .slow()
          .titled("Issue the final")
          .previewed("Preview of the final"),
      step("issue adjustment", "Bill the whole market afresh, less all that was billed", "2026-06 --dispute D-1",
           {usual::period, dispute, reason,
            option("learned", Takes::date,
                   "When the operator learned of the error (the day of the first change since billing)")
                .without("dispute"),
            option("override", Takes::text, "Why it is issued after its window has closed, or in spite of cautions")
                .called("REASON"),
            usual::market},
           do_issue<RunKind::adjustment>)
          .slow()
          .titled("Issue an adjustment")
          .beside("/dispute/show")
          .previewed("Preview of an adjustment"),
      step("issue any", "Issue a run of the kind that is named", "",
           {usual::period, one_of<RunKind>("kind", "Which run").like("final").required(), usual::market, dispute,
            reason},
           do_issue_any)
          .only_at(Reach::site)
          .slow()
          .at("/issue")
          .titled("Issue")
          .previewed("Preview of a run"),
  };
}

}  // namespace

std::vector<Operation> billing_operations() {
  constexpr Field rules = one_of<RulebookName>("rules", "Suppose this rulebook");
  constexpr Field set = option("set", Takes::text, "Suppose this parameter")
                            .called("NAME=VALUE")
                            .like("surplus_method=retain")
                            .repeated();
  std::vector<Operation> all{
      page("home", "What needs doing, or for a member what it owes and is owed", {}, do_home)
          .slow()
          .open_to(OpenTo::members),
      page("periods", "Each billing period, and how far its billing has come", {}, do_periods)
          .totalled("to_collect to_pay_out")
          .open_to(OpenTo::members),
      page("period", "Where a period stands, from its data to its payout", {usual::period}, do_period)
          .slow()
          .open_to(OpenTo::members),
      question("todo", "List all that needs doing, the most urgent first", "--member BANAAG",
               {usual::only_member.saying("What this member has to do, and not the operator")}, do_todo)
          .slow()
          .titled("To do")
          .open_to(OpenTo::members),
      question("status", "Show gaps, deadlines, changes since billing and what to do next", "2026-06",
               {usual::any_period}, do_status)
          .slow(),
      question("check", "Review a period before a run; exits 3 on a finding", "2026-06", {usual::period}, do_check)
          .slow()
          .titled("Review"),
      question("settle", "Preview a period's trading lines; records nothing", "2026-06 --day 2026-06-25",
               {usual::period, usual::only_day, usual::quantities, rules, set, usual::market,
                flag("own", "For a log that holds only some members' data: their own lines"),
                usual::only_account.saying("Whose own lines (those with readings)").repeated().with("own"),
                one_of<Grain>("by", "Own quantities, amounts and prices for each").with("own"),
                option("out", Takes::file, "Write all of an own settlement as a workbook").with("own"),
                usual::allocation, usual::project.with("own"), usual::price_change, usual::load_change},
               do_settle)
          .titled("Preview of the lines")
          .slow(),
      question("surplus", "Show the net settlement surplus by day and part, and who receives it", "2026-06",
               {usual::period, usual::only_day, usual::quantities, rules, set,
                option("out", Takes::folder, "Also write the report there as PDF, HTML, XLSX and CSV")},
               do_surplus)
          .slow(),
      question("what-if", "Show who gains and loses under other rules; records nothing", "2026-06 --rules hourly-2016",
               {usual::period, usual::only_day, usual::quantities, rules, set, usual::market,
                one_of<RulebookName>("base_rules", "The rulebook to compare with (as in the log)"),
                option("base_set", Takes::text, "A parameter to compare with")
                    .called("NAME=VALUE")
                    .like(set.sample)
                    .repeated()},
               do_what_if)
          .slow(),
      question("runs", "List the runs that were issued", "2026-06",
               {usual::any_period, flag("withdrawn", "List those that were withdrawn instead")}, do_runs),
  };
  std::ranges::move(issuing_operations(), std::back_inserter(all));
  return all;
}

}  // namespace tuos
