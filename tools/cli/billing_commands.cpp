// Commands of the monthly billing run.

#include "billing/draw_up.hpp"
#include "tools/cli/command.hpp"
#include "tools/use_cases/issuing.hpp"
#include "tools/use_cases/previews.hpp"
#include "tools/use_cases/runs.hpp"
#include "tools/use_cases/statement_export.hpp"
#include "tools/use_cases/status.hpp"

namespace tuos {
namespace {

Report status(const Arguments& given) {
  const auto period = given.period("PERIOD");
  return status_report(given.open(Access::read), period);
}

template <Report (*answer)(const Snapshot&, const PreviewRequest&)>
Report preview(const Arguments& given) {
  if (given.has("--rules") && given.text("--rules") != five_minute_rulebook)
    throw UsageError("--rules must be {}", five_minute_rulebook);
  const PreviewRequest request{*given.period("PERIOD"), given.date("--day"),
                               given.choice<Quantities>("--quantities").value_or(Quantities::metered)};
  return answer(given.open(Access::read).snapshot(), request);
}

Report lwap(const Arguments& given) {
  const Date day = *given.date("DATE");
  return load_weighted_prices(given.open(Access::read).snapshot(), day);
}

Report final_prices(const Arguments& given) {
  const Date day = *given.date("DATE");
  return settlement_prices(given.open(Access::read).snapshot(), day, given.text("--node"));
}

template <RunKind kind>
Report issue(const Arguments& given) {
  const IssueRequest request{*given.period("PERIOD"), kind,
                             given.text("--dispute"), given.text("--reason"),
                             given.date("--learned"), given.text("--override")};
  if (kind == RunKind::adjustment && request.dispute.empty() && request.reason.empty()) {
    throw UsageError("an adjustment needs --dispute ID or --reason TEXT");
  }
  if (request.learned && !request.dispute.empty()) throw UsageError("--learned is for an adjustment with no --dispute");
  return issue_run(given.open(Access::write), request);
}

Report runs(const Arguments& given) {
  const auto period = given.period("PERIOD");
  return list_runs(given.open(Access::read).snapshot(), period);
}

Report lines(const Arguments& given) {
  const RunId run = *given.run("RUN");
  return statement_lines(given.open(Access::read).snapshot(), run, given.text("--account"));
}

Report export_run(const Arguments& given) {
  const RunId run = *given.run("RUN");
  return export_statements(given.open(Access::read).snapshot(), run, given.text("--out"), given.text("--account"));
}

}  // namespace

std::vector<Command> billing_commands() {
  const Option period{"PERIOD", "", "A billing period, such as 2026-06", Arity::required};
  const Option any_period{"PERIOD", "", "Only this billing period"};
  const Option date{"DATE", "", "A trading day", Arity::required};
  const Option run{"RUN", "", "A run, such as 2026-06-P1, 2026-06-F or 2026-06-A1", Arity::required};
  const Option account{"--account", "ID", "Only this account"};
  const std::vector<Option> previewing{
      period,
      {"--day", "DATE", "Only this trading day"},
      {"--quantities", "metered|schedule", "Settle on readings or on schedules (metered)"},
      {"--rules", "NAME", "The rulebook (five-minute)"}};
  return {
      {"status",
       "Show gaps, deadlines, changes since billing and what to do next",
       "tuos status 2026-06",
       {any_period},
       status},
      {"settle", "Preview a period's trading lines; records nothing", "tuos settle 2026-06 --day 2026-06-25",
       previewing, preview<preview_lines>},
      {"surplus", "Show the net settlement surplus by day and part, and who receives it", "tuos surplus 2026-06",
       previewing, preview<surplus_report>},
      {"prices", "Show a day's prices", "tuos prices lwap 2026-06-25"},
      {"prices lwap", "Load-weighted prices by region and for the system", "tuos prices lwap 2026-06-25", {date}, lwap},
      {"prices final",
       "The prices that settlement uses",
       "tuos prices final 2026-06-25",
       {date, {"--node", "ID", "Only this node"}},
       final_prices},
      {"issue", "Issue a run of statements", "tuos issue final 2026-06"},
      {"issue preliminary",
       "Issue preliminary statements; schedules stand in for missing readings",
       "tuos issue preliminary 2026-06",
       {period},
       issue<RunKind::preliminary>},
      {"issue final",
       "Issue the final statements; refused while the data has gaps",
       "tuos issue final 2026-06",
       {period},
       issue<RunKind::final>},
      {"issue adjustment",
       "Bill the whole market afresh, less all that was billed",
       "tuos issue adjustment 2026-06 --dispute D-1",
       {period,
        {"--dispute", "ID", "The dispute that it follows"},
        {"--reason", "TEXT", "The error that it revises; printed on every statement"},
        {"--learned", "DATE", "When the operator learned of the error (the day of the first change since billing)"},
        {"--override", "REASON", "Why it is issued after its window has closed"}},
       issue<RunKind::adjustment>},
      {"runs", "List the runs that were issued", "tuos runs 2026-06", {any_period}, runs},
      {"statement", "Show or export a run's statements", "tuos statement lines 2026-06-F"},
      {"statement lines",
       "Every line of every statement",
       "tuos statement lines 2026-06-F --format csv",
       {run, account},
       lines},
      {"statement export",
       "Write statements and supporting data, a folder for each account",
       "tuos statement export 2026-06-F --out statements",
       {run, {"--out", "DIR", "Where to write", Arity::required}, account},
       export_run},
  };
}

}  // namespace tuos
