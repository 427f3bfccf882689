#include "tools/app/status/status.hpp"

#include "tools/app/gate/answers.hpp"
#include "tools/app/status/worklist.hpp"

namespace tuos {
namespace {

/// Scripts get every item, and people at most `most_gaps` of the gaps. Returns how many gaps there are.
std::size_t add_section(const std::string& title, const std::string& period, const std::vector<StatusItem>& items,
                        Report& report, std::size_t most_gaps = SIZE_MAX) {
  Table table{{"topic"}, {"item"}, {"due"}, {"state"}};
  std::size_t gaps = 0;
  for (const StatusItem& each : items) {
    const Message item = each.topic == StatusTopic::next ? each.step : Message(each.subject);
    report.data.add_messages({period, name_of(each.topic), item, each.due, each.state});
    if (each.topic != StatusTopic::gap || ++gaps <= most_gaps)
      table.add_messages({name_of(each.topic), item, each.due, each.state});
  }
  if (!table.empty()) report.show(std::move(table), title);
  return gaps;
}

void add_work(const Work& work, Report& report) {
  for (const WorkItem& each : work) {
    if (each.is_new_duty) continue;
    const bool is_proposal = each.kind == WorkKind::proposal;
    const bool is_named = each.subject.empty() || is_proposal || (each.cycle && each.subject == each.cycle->text());
    report.data.add_messages({each.cycle ? each.cycle->text() : "",
                              name_of(is_proposal ? StatusTopic::proposal : StatusTopic::next),
                              is_proposal ? Message(each.subject) : each.step, each.due_text(),
                              is_named || each.kind == WorkKind::payout ? each.what : each.subject + ": " + each.what});
  }
  show_work(work, report);
}

}  // namespace

Report status_report(const LogView& now, Moment at, std::optional<Period> only, const Obstacle& obstacle) {
  const Survey status(now, at, only, obstacle);
  Report report = answer_at(fmt::format("{}, with the log up to position {}", at.text(), now.position()));
  report.data = Table{{"period"}, {"topic"}, {"item"}, {"due"}, {"state"}};
  const std::size_t most_gaps = only ? SIZE_MAX : 5;
  for (const PeriodStatus& each : status.periods) {
    const Period period = each.cycle.period;
    const std::string title =
        fmt::format("{}: {} to {}", each.cycle.text(), period.first_day().text(), period.last_day().text());
    if (const std::size_t gaps = add_section(title, each.cycle.text(), each.items, report, most_gaps); gaps > most_gaps)
      report.say(compose("{} lists all {} gaps.", advice(Op::status, {{"period", period.text()}}), gaps));
  }
  if (status.quiet > 0) report.say(fmt::format("Nothing needs billing in {}.", counted(status.quiet, "other period")));
  add_section("Cash", only ? only->text() : "", status.cash, report);
  add_work(status.work, report);
  report.warn(status.warnings);
  return report;
}

}  // namespace tuos
