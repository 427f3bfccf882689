#include "tools/app/dispatch/dispatch.hpp"

#include "tools/app/dispatch/clearing_document.hpp"
#include "tools/app/dispatch/run_recording.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/dispatch/clearing.hpp"
#include "tools/dispatch/day_check.hpp"

namespace tuos {
namespace {

bool wants_summary(const ClearingOutput& output) {
  return output.table == ClearingTable::summary || (output.for_people && !output.table) || !output.folder.empty();
}

void warn_of_violations(const std::vector<Cleared>& intervals, Report& report) {
  std::map<RunItem, std::pair<std::set<Interval>, const ClearedItem*>> found;
  for (const Cleared& cleared : intervals) {
    for (const ClearedItem& item : cleared.items) {
      if (!is_violation(item.kind)) continue;
      auto& [when, worst] = found[item.kind];
      when.insert(cleared.interval);
      if (worst == nullptr || item.mw > worst->mw) worst = &item;
    }
  }
  for (const auto& [kind, each] : found) {
    report.warnings.emplace_back(
        fmt::format("violation: {} in {} from {}, at most {} MW at {}; the prices are those of the automatic re-run "
                    "(WESM Rules 3.6.7)",
                    name_of(kind), counted(each.first.size(), "interval"), each.first.begin()->text(),
                    each.second->mw.text(), each.second->name));
  }
}

Report clearing_report(const Clearing& clearing, const ClearingOutput& output, Report report = {}) {
  const std::vector<Cleared>& intervals = clearing.intervals;
  report.warn(clearing.warnings);
  warn_of_violations(intervals, report);
  if (output.table || !output.for_people) {
    report.add(clearing_table(intervals, output.table.value_or(ClearingTable::nodes)));
    return report;
  }
  const Table summary = clearing_table(intervals, ClearingTable::summary);
  if (intervals.size() > 1) {
    report.add(summary);
    report.advise(compose("Add {}, flows, reserves or constraints for the details.", input("show", "nodes")));
    return report;
  }
  report.add(clearing_table(intervals, ClearingTable::nodes));
  report.show(clearing_table(intervals, ClearingTable::reserves).view({"region", "reserve", "node", "mw", "price"}),
              "Reserves");
  report.show(clearing_table(intervals, ClearingTable::constraints).view({"kind", "name", "mw", "price"}),
              "What set the prices");
  report.show(summary.transposed());
  return report;
}

/// The Rules leave the horizons to the operator's timetable. An hour is solved as its last interval.
ClearingSpan horizon_of(const LogView& view, Outlook outlook, Moment at) {
  const Date today = at.date();
  const auto next_whole = [&](int stride) {
    const int seconds = stride * seconds_per_slot;
    return later({today, 0}, ((at.second_of_day() + seconds - 1) / seconds + 1) * stride - 1);
  };
  switch (outlook) {
    case Outlook::hour_ahead: return {.intervals = {next_whole(1), later(next_whole(1), slots_per_hour - 1)}};
    case Outlook::day_ahead:
      return {.intervals = {next_whole(slots_per_hour), {today + 1, slots_per_day - 1}}, .stride = slots_per_hour};
    case Outlook::week_ahead: break;
  }
  const int days = view.reference().rules.whole(Parameter::week_ahead_days, today);
  if (days == 0) throw Refusal("there is no week to project, as week_ahead_days is 0 on {}", today.text());
  return {.intervals = {{today + 1, slots_per_hour - 1}, {today + days, slots_per_day - 1}}, .stride = slots_per_hour};
}

}  // namespace

Report clear_market(const Session& session, const ClearRequest& request) {
  std::optional<UnitOfWork> work;
  if (request.record) work.emplace(session, request.reason);
  const LogView view = work ? work->before : session.view();
  const IntervalRange span{request.interval.value_or(Interval{request.day, 0}),
                           request.interval.value_or(Interval{request.day, slots_per_day - 1})};
  const Clearing clearing = clear_span(view, {.intervals = span, .with_unconstrained = wants_summary(request.output)});
  Report report = clearing_report(clearing, request.output);
  if (!request.output.folder.empty() && !session.settings.dry_run)
    report.announce(file_clearing(view, clearing.intervals, request.output.folder));
  if (work) {
    if (later(span.last, -1).end() > session.settings.at)
      work->caution(fmt::format("the interval ending {} has not begun, so this would put a projection into settlement",
                                span.last.text()));
    record_clearing(*work, clearing.intervals, report);
  } else {
    report.say(compose("Solved on the log up to position {}. Nothing was recorded; {} does that.", view.position(),
                       input("record")));
  }
  return report;
}

Report project_market(const LogView& view, Outlook outlook, LoadScenario scenario, Moment at,
                      const ClearingOutput& output) {
  ClearingSpan horizon = horizon_of(view, outlook, at);
  horizon.ends_with_forecasts = true;
  horizon.with_unconstrained = wants_summary(output);
  horizon.scenario = scenario;
  Report report = clearing_report(clear_span(view, horizon), output, answer_at(at.text()));
  if (scenario != LoadScenario::expected) {
    const Date first_day = horizon.intervals.first.day;
    report.announce(
        fmt::format("In the {} load scenario, customers take {}% {} than their forecasts on {}.", name_of(scenario),
                    real(view.reference().rules.number<Percent>(Parameter::load_scenario_percent, first_day)),
                    scenario == LoadScenario::high ? "more" : "less", first_day.text()));
  }
  report.say(
      fmt::format("Projected on the log up to position {}. A projection never enters settlement.", view.position()));
  return report;
}

Report dispatch_findings(const LogView& view, Date day) {
  constexpr std::size_t most_shown = 40;
  const CheckedDispatch checked = check_dispatch(view, day);
  if (checked.recorded.none() && checked.offers == 0 && checked.replaced.none())
    throw Refusal("nothing can be checked on {}: no node with a price has an offer in force", day.text());
  Report report;
  report.data = Table{{"check"}, {"interval_end"}, {"subject"}, {"detail"}};
  for (const DispatchFinding& each : checked.findings)
    report.data.add({name_of(each.check), each.interval.text(), each.subject, each.detail});
  report.show(report.data.slice(0, most_shown));
  if (checked.findings.size() > most_shown)
    report.advise(compose("The first {} are shown; {} gives all.", most_shown, input("format", "csv")));
  if (checked.recorded.any())
    report.say(counted(checked.recorded.count(), "recorded interval") + " checked for feasibility and merit.");
  if (checked.published.any())
    report.say(fmt::format("{} checked for merit alone, in {}.",
                           counted(checked.published.count(), "published interval"),
                           counted(checked.offers, "schedule")));
  if (checked.replaced.any())
    report.announce("Passed over: prices that are not the dispatch's own, in " +
                    counted(checked.replaced.count(), "interval") + ".");
  report.say(fmt::format("{} in the dispatch of {}.",
                         checked.findings.empty() ? "No finding" : counted(checked.findings.size(), "finding"),
                         day.text()));
  if (!checked.findings.empty()) report.found_difference = true;
  return report;
}

}  // namespace tuos
