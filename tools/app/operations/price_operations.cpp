// The published prices, and the dispatch model that makes prices.
#include "tools/app/dispatch/dispatch.hpp"
#include "tools/app/operations/subjects.hpp"
#include "tools/app/prices/prices.hpp"
#include "tools/app/trading/register_changes.hpp"

namespace tuos {
namespace {

template <Average average>
Reply do_average_prices(const Call& call) {
  return average_prices(call.view(), average, *call.date("day"));
}

template <Report (*findings)(const LogView&, Date)>
Reply do_check_day(const Call& call) {
  return findings(call.view(), *call.date("day"));
}

Reply do_final_prices(const Call& call) { return settlement_prices(call.view(), *call.date("day"), call.text("node")); }

Reply do_price_chart(const Call& call) {
  return period_prices(call.view(), *call.period(), call.text("node"), call.text("out"));
}

Date latest_priced_day(const LogView& view) {
  std::vector<Period> periods = view.source().periods(view.position());
  std::ranges::reverse(periods);
  for (const Period period : periods) {
    for (Date day = period.last_day(); day >= period.first_day(); day = day - 1) {
      const Selection prices{.up_to = view.position(),
                             .days = DateRange{day, day},
                             .types = {name_of(EventType::prices)},
                             .without_blocks = true};
      if (!view.source().read(prices).empty()) return day;
    }
  }
  throw NotFound("no prices are loaded yet");
}

Reply do_prices_page(const Call& call) {
  const Date day = call.has("day") ? *call.date("day") : latest_priced_day(call.view());
  const std::string node = call.text("node");
  Reply reply =
      node.empty() ? average_prices(call.view(), Average::lwap, day) : settlement_prices(call.view(), day, node);
  reply.title = "Prices on " + day.text();
  reply.assumed = {{"day", day.text()}};
  reply.links = {{"The day before", "/prices", {{"day", (day - 1).text()}, {"node", node}}},
                 {"The day after", "/prices", {{"day", (day + 1).text()}, {"node", node}}}};
  return reply;
}

Reply do_end_pricing_error(const Call& call) {
  return end_pricing_error(call.session(), call.text("id"), call.text("reason"));
}

ClearingOutput clearing_output(const Call& call) {
  return {call.choice<ClearingTable>("show"), call.for_people, call.text("out")};
}

/// A time of day alone is on that day, whose last interval ends at 00:00.
std::optional<Interval> interval_on(Date day, const Call& call) {
  if (!call.has("interval")) return std::nullopt;
  const std::string given = call.text("interval");
  if (const auto time_alone = Interval::parse(day.text() + " " + given)) return Interval{day, time_alone->slot};
  if (given.size() <= 5)
    throw UsageError("{} must be the end of a five-minute interval, like 14:05, not {}", input("interval"),
                     in_quotes(given));
  const Interval interval = *call.interval("interval");
  if (interval.day != day) {
    throw UsageError("the interval ending {} belongs to the trading day {}, not {}", interval.text(),
                     interval.day.text(), day.text());
  }
  return interval;
}

Reply do_clear(const Call& call) {
  const Date day = *call.date("day");
  const ClearRequest request{day, interval_on(day, call), call.has("record"), call.text("reason"),
                             clearing_output(call)};
  return clear_market(call.session(), request);
}

template <Outlook outlook>
Reply do_project(const Call& call) {
  const LoadScenario scenario = call.choice<LoadScenario>("scenario").value_or(LoadScenario::expected);
  return project_market(call.view(), outlook, scenario, call.at(), clearing_output(call));
}

}  // namespace

std::vector<Operation> price_operations() {
  constexpr Field show = one_of<ClearingTable>("show", "Which table (nodes, or for people a summary)").called("TABLE");
  constexpr Field scenario = one_of<LoadScenario>("scenario", "Which load scenario (expected)").called("LOAD");
  return {
      group("prices", "Show and check the published prices"),
      page("day's prices", "A day's load-weighted prices by region, or the settlement prices of one node",
           {usual::only_day.saying("A trading day (the latest with prices)"), usual::only_node}, do_prices_page)
          .at("/prices")
          .titled("Prices")
          .open_to(OpenTo::members),
      question("prices lwap", "Load-weighted prices by region and for the system", "2026-06-25", {usual::date},
               do_average_prices<Average::lwap>),
      question("prices gwap", "Generator-weighted prices by region and for the system", "2026-06-25", {usual::date},
               do_average_prices<Average::gwap>),
      question("prices final", "The prices that settlement uses", "2026-06-25", {usual::date, usual::only_node},
               do_final_prices)
          .slow(),
      question("prices check", "Published figures against their formulas; exits 3 on a difference", "2026-06-25",
               {usual::date}, do_check_day<price_findings>)
          .slow(),
      question("prices chart", "A period's prices and flags, by hour and by day", "2026-06 --out charts",
               {usual::period, usual::only_node,
                option("out", Takes::folder, "Write the chart there as PDF and HTML, with its figures")},
               do_price_chart)
          .slow(),
      group("pricing-error", "Act on a pricing error notice"),
      step("pricing-error end", "Decide that a notice ends with the prices as they are",
           R"(PEN-1 --reason "The re-run changed nothing")",
           {argument("id", Takes::id, "The notice").like("PEN-1"), usual::reason}, do_end_pricing_error),
      question("clear", "Dispatch and prices from the offers in force", R"(2026-06-25 --interval "2026-06-25 14:00")",
               {usual::date,
                option("interval", Takes::text, "Only the interval that ends then, such as 14:05")
                    .called("TIME")
                    .like("14:05"),
                flag("record", "Append the result as final prices and schedules"),
                usual::reason.optional().with("record"), usual::dry_run.with("record"), show,
                option("out", Takes::folder, "Draw the merit order and the congested lines there, as PDF and HTML")},
               do_clear)
          .slow()
          .varied({"record", "record", "Record the dispatch"}),
      group("schedules", "Check the dispatch schedules, or project them"),
      question("schedules check", "Schedules against offers and prices, without a solver; exits 3 on a finding",
               "2026-06-25", {usual::date}, do_check_day<dispatch_findings>)
          .slow()
          .formerly("clearing check"),
      question("schedules hour-ahead", "Project the next twelve intervals", R"(--at "2026-06-25 13:00")",
               {show, scenario}, do_project<Outlook::hour_ahead>)
          .slow()
          .formerly("clearing hour-ahead"),
      question("schedules day-ahead", "Project each hour up to the end of the next trading day",
               R"(--at "2026-06-24 23:30")", {show, scenario}, do_project<Outlook::day_ahead>)
          .slow()
          .formerly("clearing day-ahead"),
      question("schedules week-ahead", "Project each hour of the week that begins with the next trading day",
               R"(--at "2026-06-24 09:00" --scenario high)", {show, scenario}, do_project<Outlook::week_ahead>)
          .slow(),
  };
}

}  // namespace tuos
