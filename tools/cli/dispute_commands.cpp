// Commands for disputing a statement and for seeing why it is what it is.

#include "tools/app/billing/diff.hpp"
#include "tools/app/billing/explain.hpp"
#include "tools/app/disputes/disputes.hpp"
#include "tools/cli/command.hpp"

namespace tuos {
namespace {

RunId disputed_run(const Arguments& given) {
  const Period period = given.period("--period").value_or(Period{});
  const auto run = given.run("--run");
  if (run && (run->period != period || run->kind != RunKind::adjustment))
    throw UsageError("--run must be an adjustment of {}", period.text());
  return run.value_or(RunId{.period = period, .market = given.market()});
}

Report take(Step step, const Arguments& given) {
  const DisputeStep taken{.dispute = given.text("ID"),
                          .step = step,
                          .run = disputed_run(given),
                          .account = given.text("--account"),
                          .member = given.text("--member"),
                          .reason = given.text("--reason"),
                          .override_reason = given.text("--override")};
  return take_dispute_step(given.open(Access::write), taken);
}

template <Step step>
Report take(const Arguments& given) {
  return take(step, given);
}

Report decide(const Arguments& given) {
  if (given.has("--uphold") == given.has("--reject")) throw UsageError("a decision needs either --uphold or --reject");
  return take(given.has("--uphold") ? Step::upheld : Step::rejected, given);
}

Report resolve(const Arguments& given) {
  return take(given.has("--court-order") ? Step::court_ordered : Step::resolved, given);
}

Report dispute_list(const Arguments& given) { return list_disputes(given.open(Access::read).view()); }

Report dispute_show(const Arguments& given) { return show_dispute(given.open(Access::read).view(), given.text("ID")); }

Report explain_line(const Arguments& given) {
  const bool own = given.has("--own");
  const ExplainRequest request{own ? RunId{*given.period("RUN")} : *given.run("RUN"),
                               {given.text("ACCOUNT"), given.text("--member")},
                               given.choice<Charge>("--charge"),
                               given.date("--day"),
                               given.interval("--interval")};
  if (request.day && request.interval) throw UsageError("give --day or --interval, not both");
  const Session session = given.open(Access::read);
  if (!own) return explain(session.view(), request);
  return explain_own({session.view().in(given.market()),
                      {.period = request.run.period,
                       .day = request.interval ? request.interval->day : request.day,
                       .accounts = {request.party.account},
                       .today = session.settings.at.date()}},
                     request);
}

Report diff(const Arguments& given) {
  const DiffRequest request{*given.run("FROM"), given.text("TO") == "now" ? std::nullopt : given.run("TO"),
                            given.text("--account")};
  return diff_report(given.open(Access::read).view(), request);
}

}  // namespace

std::vector<Command> dispute_commands() {
  const Option id{"ID", "", "Your name for the dispute", Arity::required};
  const Option reason{"--reason", "TEXT", "What is claimed or was decided", Arity::required};
  const Option late{"--override", "REASON", "Why the step is taken after its window has closed"};
  const std::string opening = "tuos dispute open D-1 --period 2026-06 --account BANAAG --reason \"Meter fault\"";
  return {
      {"dispute", "Record and follow disputes", opening},
      {"dispute open",
       "Record a member's notice of error (Rules 3.14.5.3)",
       opening,
       {id,
        {"--period", "PERIOD", "The period of the statement", Arity::required},
        {"--account", "ID", "The account of the statement", Arity::required},
        {"--member", "ID", "Whose statement, if the account changed member"},
        market_option(),
        {"--run", "RUN", "The adjustment that it is about (the final)"},
        reason,
        late},
       take<Step::noticed>},
      {"dispute decide",
       "Record the operator's decision on the notice",
       "tuos dispute decide D-1 --reject --reason \"The meter passed its test\"",
       {id,
        {"--uphold", "", "There was an error", Arity::flag},
        {"--reject", "", "There was none", Arity::flag},
        reason},
       decide},
      {"dispute lodge",
       "Record that the member disputes the decision (Rules 3.14.5.4)",
       "tuos dispute lodge D-1 --reason \"The test was flawed\"",
       {id, reason, late},
       take<Step::lodged>},
      {"dispute resolve",
       "Record the resolution or court order (Rules 3.14.9.1)",
       "tuos dispute resolve D-1 --reason \"Readings to be replaced\"",
       {id, reason, {"--court-order", "", "It is a court's final order", Arity::flag}, late},
       resolve},
      {"dispute withdraw",
       "Record that the member withdraws it",
       "tuos dispute withdraw D-1 --reason \"Our mistake\"",
       {id, reason},
       take<Step::withdrawn>},
      {"dispute list", "Every dispute with its latest step", "tuos dispute list", {}, dispute_list},
      {"dispute show", "One dispute's steps and deadlines", "tuos dispute show D-1", {id}, dispute_show},
      {"explain",
       "Follow a statement down to clauses, intervals, events and files",
       "tuos explain 2026-06-F BANAAG --interval \"2026-06-10 18:05\"",
       {{"RUN", "", "The run, or with --own the billing period", Arity::required},
        {"ACCOUNT", "", "The account", Arity::required},
        market_option(),
        {"--own", "", "Explain what `settle --own` gives", Arity::flag},
        {"--member", "ID", "Whose statement, if the account changed member"},
        {"--charge", "NAME", "Only this line"},
        {"--day", "DATE", "Every term of this day"},
        {"--interval", "TIME", "Every term of the interval that ends then"}},
       explain_line},
      {"diff",
       "Show what changed between two runs, and which events caused it",
       "tuos diff 2026-06-F 2026-06-A1 --account TALA",
       {{"FROM", "", "A run", Arity::required},
        {"TO", "", "Another run, or now (now)"},
        {"--account", "ID", "Only this account, with the terms that changed"}},
       diff},
  };
}

}  // namespace tuos
