// Commands of the dispatch model.

#include "tools/app/dispatch/dispatch.hpp"
#include "tools/cli/command.hpp"

namespace tuos {
namespace {

ClearingOutput clearing_output(const Arguments& given) {
  return {.table = given.choice<ClearingTable>("--show"),
          .for_people = given.choice<Format>("--format").value_or(Format::table) == Format::table,
          .folder = given.text("--out")};
}

Report clear_day(const Arguments& given) {
  ClearRequest request{.day = *given.date("DATE"),
                       .record = given.has("--record"),
                       .reason = given.text("--reason"),
                       .output = clearing_output(given)};
  // A time of day alone is on DATE, whose last interval ends at 00:00.
  const auto time_alone = Interval::parse(request.day.text() + " " + given.text("--interval"));
  if (!time_alone && given.has("--interval") && given.text("--interval").size() <= 5)
    throw UsageError("--interval must be the end of a five-minute interval, like 14:05, not {}",
                     in_quotes(given.text("--interval")));
  request.interval =
      given.has("--interval") && time_alone ? Interval{request.day, time_alone->slot} : given.interval("--interval");
  if (request.interval && request.interval->day != request.day) {
    throw UsageError("the interval ending {} belongs to the trading day {}, not {}", request.interval->text(),
                     request.interval->day.text(), request.day.text());
  }
  if (given.has("--reason") && !request.record) throw UsageError("--reason goes with --record");
  return clear_market(given.open(request.record ? Access::write : Access::read), request);
}

template <Outlook outlook>
Report project(const Arguments& given) {
  const ClearingOutput output = clearing_output(given);
  const Session session = given.open(Access::read);
  return project_market(session.view(), outlook, session.settings.at, output);
}

template <Report (*answer)(const LogView&, Date)>
Report about_day(const Arguments& given) {
  const Date day = *given.date("DATE");
  return answer(given.open(Access::read).view(), day);
}

}  // namespace

std::vector<Command> dispatch_commands() {
  const Option date{"DATE", "", "A trading day", Arity::required};
  const Option show{"--show", "TABLE",
                    "nodes, flows, reserves, constraints or summary (nodes, or for people a summary)"};
  return {{"clear",
           "Dispatch and prices from the offers in force",
           "tuos clear 2026-06-25 --interval \"2026-06-25 14:00\"",
           {date,
            {"--interval", "TIME", "Only the interval that ends then, such as 14:05"},
            {"--record", "", "Append the result as final prices and schedules", Arity::flag},
            {"--reason", "TEXT", "With --record: why"},
            show,
            {"--out", "DIR", "Draw the merit order and the congested lines there, as PDF and HTML"}},
           clear_day},
          {"clearing", "Check and project the dispatch, and show its network", "tuos clearing check 2026-06-25"},
          {"clearing check",
           "Schedules against offers and prices, without a solver; exits 3 on a finding",
           "tuos clearing check 2026-06-25",
           {date},
           about_day<dispatch_findings>},
          {"clearing hour-ahead",
           "Project the twelve intervals after --at",
           "tuos clearing hour-ahead --at \"2026-06-25 13:00\"",
           {show},
           project<Outlook::hour_ahead>},
          {"clearing day-ahead",
           "Project each hour from --at to the end of the next trading day",
           "tuos clearing day-ahead --at \"2026-06-24 23:30\"",
           {show},
           project<Outlook::day_ahead>},
          {"clearing network",
           "The buses, lines, outages and constraints of a day",
           "tuos clearing network 2026-06-25",
           {date},
           about_day<list_network>}};
}

}  // namespace tuos
