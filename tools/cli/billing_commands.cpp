// Commands of the monthly billing run.

#include "tools/app/billing/checking.hpp"
#include "tools/app/billing/issuing.hpp"
#include "tools/app/billing/previews.hpp"
#include "tools/app/billing/runs.hpp"
#include "tools/app/billing/statement_export.hpp"
#include "tools/app/billing/surplus_report.hpp"
#include "tools/app/own_bill/own_bill.hpp"
#include "tools/app/status/status.hpp"
#include "tools/cli/command.hpp"
#include "tools/cli/progress.hpp"

namespace tuos {
namespace {

Report status(const Arguments& given) {
  const auto period = given.period("PERIOD");
  return status_report(given.open(Access::read), period);
}

Report check(const Arguments& given) {
  const Period period = *given.period("PERIOD");
  return check_period(given.open(Access::read).view(), period, given.settings().at.date());
}

/// From options like `--rules hourly-2016 --set surplus_method=retain`.
std::vector<Setting> supposed_by(const Arguments& given, const std::string& rules, const std::string& set) {
  std::vector<Setting> settings;
  if (const auto name = given.choice<RulebookName>(rules)) settings.push_back({Parameter::rulebook, name_of(*name)});
  for (const std::string& text : given.list(set)) {
    const std::size_t equals = text.find('=');
    const auto parameter = named<Parameter>(text.substr(0, equals));
    if (!parameter || equals == std::string::npos) {
      throw UsageError("{} takes NAME=VALUE, not '{}'; `tuos register parameters` lists the names", set,
                       printable(text));
    }
    try {
      settings.push_back({*parameter, check_value(*parameter, text.substr(equals + 1)).text});
    } catch (const Refusal& refusal) {
      throw UsageError("the value in '{}' {}", printable(text), refusal.what());
    }
  }
  return settings;
}

PreviewRequest preview_request(const Arguments& given, const std::string& prefix) {
  return {*given.period("PERIOD"), given.date("--day"),
          given.choice<Quantities>("--quantities").value_or(Quantities::metered),
          supposed_by(given, prefix + "rules", prefix + "set")};
}

Report settle(const Arguments& given) {
  const PreviewRequest request = preview_request(given, "--");
  if (given.has("--own")) {
    const OwnRequest own = own_request(given);
    const auto by = given.choice<Grain>("--by");
    const std::string workbook = given.text("--out");
    if (given.has("--out") && !workbook.ends_with(".xlsx"))
      throw UsageError("--out names a workbook, such as bill.xlsx");
    return own_bill({given.open(Access::read).view().in(given.market()).supposing(request.supposed), own}, by,
                    workbook);
  }
  for (const char* option : {"--account", "--by", "--out"}) {
    if (given.has(option)) throw UsageError("{} goes with --own", option);
  }
  return preview_lines(given.open(Access::read).view().in(given.market()), request);
}

Report surplus(const Arguments& given) {
  const PreviewRequest request = preview_request(given, "--");
  const Session session = given.open(Access::read);
  if (given.has("--out")) return publish_surplus(session, request, given.text("--out"));
  return surplus_report(session.view(), request);
}

Report compare_rules(const Arguments& given) {
  const PreviewRequest base = preview_request(given, "--base-");
  const std::vector<Setting> alternative = supposed_by(given, "--rules", "--set");
  if (alternative.empty()) throw UsageError("name the alternative with --rules or --set");
  return what_if(given.open(Access::read).view().in(given.market()), base, alternative);
}

template <RunKind kind>
Report issue(const Arguments& given) {
  const IssueRequest request{*given.period("PERIOD"), kind,
                             given.text("--dispute"), given.text("--reason"),
                             given.date("--learned"), given.text("--override"),
                             given.has("--dry-run"),  given.market()};
  if (kind == RunKind::adjustment && request.dispute.empty() && request.reason.empty()) {
    throw UsageError("an adjustment needs --dispute ID or --reason TEXT");
  }
  if (request.learned && !request.dispute.empty()) throw UsageError("--learned is for an adjustment with no --dispute");
  return issue_run(given.open(request.dry_run ? Access::read : Access::write), request);
}

Report runs(const Arguments& given) {
  const auto period = given.period("PERIOD");
  return list_runs(given.open(Access::read).view(), period, given.has("--withdrawn"));
}

Report lines(const Arguments& given) {
  const RunId run = *given.run("RUN");
  return statement_lines(given.open(Access::read).view(), run, {given.text("--account"), given.text("--member")});
}

Report allocation(const Arguments& given) {
  const RunId run = *given.run("RUN");
  return statement_allocation(given.open(Access::read).view(), run, {given.text("ACCOUNT"), given.text("--member")});
}

Report export_run(const Arguments& given) {
  if (given.has("--no-supporting-data") && given.has("--xlsx"))
    throw UsageError("--xlsx writes the supporting data as a workbook, so it cannot go with --no-supporting-data");
  ProgressLine line;
  const ExportRequest request{.run = *given.run("RUN"),
                              .folder = given.text("--out"),
                              .only = {given.text("--account"), given.text("--member")},
                              .workbooks = given.has("--xlsx"),
                              .supporting_data = !given.has("--no-supporting-data"),
                              .zips = given.has("--zip"),
                              .progress = std::bind_front(&ProgressLine::show, &line)};
  return export_statements(given.open(Access::read).view(), request);
}

}  // namespace

std::vector<Command> billing_commands() {
  const Option period{"PERIOD", "", "A billing period, such as 2026-06", Arity::required};
  const Option any_period{"PERIOD", "", "Only this billing period"};
  const Option run{"RUN", "", "A run, such as 2026-06-P1, 2026-06-F or 2026-06-A1", Arity::required};
  const Option dry_run{"--dry-run", "", "Only show its totals and cautions", Arity::flag};
  const Option account{"--account", "ID", "Only this account"};
  const Option whose{"--member", "ID", "Only this member's, as for an account that changed member"};
  const std::vector<Option> previewing{
      period,
      {"--day", "DATE", "Only this trading day"},
      {"--quantities", "metered|schedule", "Settle on readings or on schedules (metered)"},
      {"--rules", "NAME", "Suppose this rulebook: five-minute or hourly-2016"},
      {"--set", "NAME=VALUE", "Suppose this parameter; may be repeated", Arity::any_number}};
  std::vector<Option> settling = previewing;
  settling.insert(settling.end(),
                  {market_option(),
                   {"--own", "", "For a log that holds only some members' data: their own lines", Arity::flag},
                   {"--account", "ID", "With --own: whose; may be repeated (those with readings)", Arity::any_number},
                   {"--by", "month|day|interval", "With --own: quantities, amounts and prices for each"},
                   {"--out", "FILE", "With --own: write all of it as a workbook"}});
  std::vector<Option> publishing = previewing;
  publishing.push_back({"--out", "DIR", "Also write the report there as PDF, HTML, XLSX and CSV"});
  std::vector<Option> comparing = previewing;
  comparing.insert(comparing.end(),
                   {market_option(),
                    {"--base-rules", "NAME", "The rulebook to compare with (as in the log)"},
                    {"--base-set", "NAME=VALUE", "A parameter to compare with; may be repeated", Arity::any_number}});
  return {
      {"status",
       "Show gaps, deadlines, changes since billing and what to do next",
       "tuos status 2026-06",
       {any_period},
       status},
      {"check", "Review a period before a run; exits 3 on a finding", "tuos check 2026-06", {period}, check},
      {"settle", "Preview a period's trading lines; records nothing", "tuos settle 2026-06 --day 2026-06-25", settling,
       settle},
      {"surplus", "Show the net settlement surplus by day and part, and who receives it", "tuos surplus 2026-06",
       publishing, surplus},
      {"what-if", "Show who gains and loses under other rules; records nothing",
       "tuos what-if 2026-06 --rules hourly-2016", comparing, compare_rules},
      {"issue", "Issue a run of statements", "tuos issue final 2026-06"},
      {"issue preliminary",
       "Issue preliminary statements; schedules stand in for missing readings",
       "tuos issue preliminary 2026-06",
       {period, market_option(), dry_run},
       issue<RunKind::preliminary>},
      {"issue final",
       "Issue the final statements; refused while the data has gaps",
       "tuos issue final 2026-06",
       {period, market_option(), dry_run},
       issue<RunKind::final>},
      {"issue adjustment",
       "Bill the whole market afresh, less all that was billed",
       "tuos issue adjustment 2026-06 --dispute D-1",
       {period,
        {"--dispute", "ID", "The dispute that it follows"},
        {"--reason", "TEXT", "The error that it revises; printed on every statement"},
        {"--learned", "DATE", "When the operator learned of the error (the day of the first change since billing)"},
        {"--override", "REASON", "Why it is issued after its window has closed, or in spite of cautions"},
        market_option(),
        dry_run},
       issue<RunKind::adjustment>},
      {"runs",
       "List the runs that were issued",
       "tuos runs 2026-06",
       {any_period, {"--withdrawn", "", "List those that were withdrawn instead", Arity::flag}},
       runs},
      {"statement", "Show or export a run's statements", "tuos statement lines 2026-06-F"},
      {"statement lines",
       "Every line of every statement",
       "tuos statement lines 2026-06-F --format csv",
       {run, account, whose},
       lines},
      {"statement allocation",
       "An account's sales and purchases by counterparty, with their tax",
       "tuos statement allocation 2026-06-F BANAAG",
       {run, {"ACCOUNT", "", "The account", Arity::required}, whose},
       allocation},
      {"statement export",
       "Write statements and supporting data, a folder for each account",
       "tuos statement export 2026-06-F --out statements",
       {run,
        {"--out", "DIR", "Where to write", Arity::required},
        account,
        whose,
        {"--xlsx", "", "Write the supporting data as a workbook too", Arity::flag},
        {"--no-supporting-data", "", "Leave out the data by interval, which takes most of the time", Arity::flag},
        {"--zip", "", "Put a zip of its files into each folder, to send to the member", Arity::flag}},
       export_run},
  };
}

}  // namespace tuos
