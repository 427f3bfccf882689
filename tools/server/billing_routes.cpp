// Routes about statements and disputes.

#include "events/bytes.hpp"
#include "tools/app/billing/explain.hpp"
#include "tools/app/billing/run_documents.hpp"
#include "tools/app/billing/runs.hpp"
#include "tools/app/billing/surplus_report.hpp"
#include "tools/app/disputes/disputes.hpp"
#include "tools/app/status/member_position.hpp"
#include "tools/app/status/status.hpp"
#include "tools/io/documents/statement_document.hpp"
#include "tools/io/documents/statement_text.hpp"
#include "tools/io/system/zip_writer.hpp"
#include "tools/server/route.hpp"

namespace tuos {
namespace {

constexpr auto statement_files = name_list("statement.pdf", "statement.html", "statement.csv", "allocation.xlsx",
                                           "allocation.csv", "supporting-data.xlsx", "all.zip");

Reply get_status(const Call& call) { return status_report(call.session, call.given.period("period")); }
Reply get_runs(const Call& call) { return list_runs(call.view, call.given.period("period")); }
Reply get_surplus(const Call& call) { return surplus_report(call.view, {call.given.period("period").value()}); }

Reply get_statements(const Call& call) {
  const auto only = call.given.run("run");
  Table table{{"run"}, {"statement"}, {"account"}, {"name"}, {"issued"}, {"due"}, {"total", Cells::decimal}};
  const std::vector<RunHeader>& headers = call.view.run_headers();
  for (auto each = headers.rbegin(); each != headers.rend() && table.rows().size() <= call.offset + call.limit;
       ++each) {
    if (only && each->run.order.id != *only) continue;
    const Run run = call.view.run(*each);
    for (const Statement& statement : run.statements) {
      if (!call.viewer.sees(statement) ||
          (call.given.has("account") && statement.account != call.given.text("account")))
        continue;
      table.add({run.order.id.text(), statement.number, statement.account, statement.name, run.order.issued.text(),
                 run.due.text(), statement.total().text()});
    }
  }
  Report report;
  report.say(table.empty() ? "There is no statement." : "The latest first. A positive total is paid to the member.");
  report.add(std::move(table));
  return report;
}

Reply get_statement(const Call& call) {
  const auto [run, statement] = call.statement();
  Reply reply;
  reply.title = statement.name + ", " + run.order.id.text();
  if (call.as_page && !run.order.given)
    reply.headline = amount_still_due(call.view, run, statement, call.session.settings.at);
  reply.report.data = line_table({statement});
  reply.report.show(reply.report.data.view({"charge", "mwh", "amount", "note"}));
  if (run.order.given) {
    reply.report.say("This is opening history: it was billed elsewhere, and not computed here.");
    return reply;
  }
  reply.report.say(fmt::format("{} was issued {} at log position {}, root {}.", statement.number,
                               run.order.issued.text(), run.order.position, run.order.root));
  Fields fields{{"run", run.order.id.text()}, {"account", statement.account}};
  if (call.given.has("statement")) fields["statement"] = statement.number;
  note_voiding(call.view, run.order.id, reply.report);
  reply.links = {{"Explain", address_of("/explain", fields)},
                 {"Tax by counterparty", address_of("/allocation", fields)}};
  if (call.token.role != Role::auditor)
    reply.links.emplace_back("File a notice of error", address_of("/disputes/open", fields));
  for (const auto& [text, name] : {std::pair("PDF", "statement.pdf"),
                                   {"Tax workbook", "allocation.xlsx"},
                                   {"Supporting data", "supporting-data.xlsx"},
                                   {"All files", "all.zip"}}) {
    fields["name"] = name;
    reply.links.emplace_back(text, address_of("/statement/file", fields));
  }
  return reply;
}

Reply get_statement_file(const Call& call) {
  const std::string name = call.given.text("name");
  if (std::ranges::count(statement_files, name) == 0)
    throw UsageError("name must be one of {}", joined(statement_files));
  const auto found = call.statement();
  const Statement& statement = found.second;
  const RunDocuments documents(call.view, found.first.order.id);
  ByName<std::string> files;
  const RunDocuments::Sink keep = [&](const std::string& file, std::string_view bytes) { files[file] += bytes; };
  documents.write_documents(statement, keep);
  if (name == "supporting-data.xlsx") documents.write_supporting_workbooks({&statement}, {keep});
  std::string packed;
  if (name == "all.zip") {
    documents.write_supporting_data({&statement}, {keep});
    ZipWriter zip(&packed);
    for (const auto& [file, bytes] : files) zip.add(file, bytes);
    zip.finish();
  }
  Reply reply;
  reply.report.document = std::move(name == "all.zip" ? packed : files.at(name));
  reply.file_name = statement.number + "-" + name;
  return reply;
}

Reply get_allocation(const Call& call) {
  const auto [run, statement] = call.statement();
  return statement_allocation(call.view, run.order.id, statement.party());
}

Reply get_explanation(const Call& call) {
  ExplainRequest request{call.given.run("run").value(),
                         {},
                         call.given.choice<Charge>("charge"),
                         call.given.date("day"),
                         call.given.interval("interval")};
  request.party = call.statement().second.party();
  const std::optional<Date> day = request.interval ? request.interval->day : request.day;
  if (day && !request.run.period.range().contains(*day))
    throw UsageError("{} is not in the period {}", day->text(), request.run.period.text());
  request.may_cite = [&](const Event& event) { return call.viewer.sees(event); };
  Reply reply = explain(call.view, request);
  Fields fields{{"run", request.run.text()}, {"account", request.party.account}};
  if (call.given.has("statement")) fields["statement"] = call.given.text("statement");
  reply.links = {{"The statement", address_of("/statement", fields)}};
  return reply;
}

Reply get_disputes(const Call& call) {
  Table table = list_disputes(call.view).data;
  table.drop_rows(
      [&](const auto& row) { return !call.viewer.sees(call.view.disputes().at(row[table.index_of("dispute")])); });
  Report report;
  if (table.empty()) report.say("There are no disputes. A notice of error is filed from the statement's page.");
  report.add(std::move(table));
  return report;
}

/// The id follows from what is said, so a notice that is sent twice is recorded once.
Reply post_notice_of_error(const Call& call) {
  const auto [run, statement] = call.statement();
  const std::string reason = call.given.text("reason");
  const std::string id = notice_id(statement, reason);
  const RunId& of = run.order.id;
  Report report = take_dispute_step(
      call.session, {.dispute = id,
                     .run = of.kind == RunKind::adjustment ? of : RunId{.period = of.period, .market = of.market},
                     .account = statement.account,
                     .member = statement.member,
                     .reason = reason});
  if (report.data.empty())
    report.data = show_dispute(call.session.view_at(call.session.log().size()), id).data.slice(0, 1);
  return report;
}

}  // namespace

std::vector<Endpoint> billing_endpoints() {
  const RouteField period{"period", "2026-06", "A billing period"};
  const RouteField run{"run", "2026-06-F", "A run", true};
  const RouteField account{"account", "BANAAG", "An account", true};
  const RouteField holder{"statement", "TS-WF-240F-0000003", "Which, if the account had several members in the period"};
  const std::vector<Role>& parties = roles::staff_and_members;
  return {
      {"/status",
       "Status",
       "Gaps, deadlines, changes since billing and what to do next",
       roles::staff,
       {period},
       get_status,
       Work::settling},
      {"/runs", "Runs", "The runs that were issued", roles::staff, {period}, get_runs},
      {"/statements",
       "Statements",
       "Statements with their totals, the latest first",
       parties,
       {{"run", "2026-06-F", "Only this run"}, {"account", "BANAAG", "Only this account"}},
       get_statements},
      {"/statement", "Statement", "One statement's lines", parties, {run, account, holder}, get_statement},
      {"/statement/file",
       "Statement file",
       "A statement's document or supporting data",
       parties,
       {run,
        account,
        holder,
        {"name",
         "statement.pdf",
         "One of " + joined(statement_files),
         true,
         {statement_files.begin(), statement_files.end()}}},
       get_statement_file,
       Work::settling,
       Gives::file,
       false,
       true},
      {"/allocation",
       "Tax by counterparty",
       "An account's sales and purchases by counterparty",
       parties,
       {run, account, holder},
       get_allocation,
       Work::settling},
      {"/explain",
       "Explanation",
       "From a statement's lines to clauses, days, intervals and events",
       parties,
       {run,
        account,
        holder,
        {"charge", "energy", "Only this charge"},
        {"day", "2026-06-25", "Every term of this day"},
        {"interval", "2026-06-25 00:05", "Every term of the interval that ends then"}},
       get_explanation,
       Work::settling,
       Gives::rows,
       false,
       true},
      {"/surplus",
       "Surplus",
       "The net settlement surplus by day and recipient",
       roles::staff,
       {{"period", "2026-06", "A billing period", true}},
       get_surplus,
       Work::settling},
      {"/disputes", "Disputes", "Disputes, each with its latest step", parties, {}, get_disputes},
      {"/disputes/open",
       "File a notice of error",
       "Opens a dispute within its window (WESM Rules 3.14.5.3)",
       roles::traders,
       {run, account, holder, {"reason", "Our meter read high on 10 June", "What is wrong", true}},
       post_notice_of_error,
       Work::writing},
  };
}

}  // namespace tuos
