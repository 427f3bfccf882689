#include "tools/app/status/worklist.hpp"

#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/recording.hpp"

namespace tuos {
namespace {

std::string amount_text(const WorkItem& item) { return item.amount ? item.amount->text() : ""; }
std::string from_text(const WorkItem& item) { return item.from == dawn ? "" : item.from.text(); }

}  // namespace

void show_work(const Work& work, Report& report, std::size_t most) {
  if (work.empty()) return report.say("Nothing needs doing.");
  Table table{{"due"}, {"subject"}, {"amount", Cells::decimal}, {"step"}, {"what"}};
  for (const WorkItem& each : std::span(work).first(std::min(most, work.size()))) {
    table.add_messages({each.due_text(), each.subject, amount_text(each), each.step,
                        each.what + (each.from == dawn ? "" : "; not before " + each.from.text())});
  }
  report.show(std::move(table), "To do");
  if (work.size() > most)
    report.say(compose("Those are the {} most urgent of {}; {} lists all.", most, work.size(), advice(Op::todo)));
}

Report worklist_report(const LogView& now, Moment at, const std::string& member, const Obstacle& obstacle,
                       bool sees_all) {
  Report report = answer_at(at.text());
  if (!member.empty()) require_member(now, member);
  Work work = member.empty() ? Work() : member_work(now, at, member);
  // A member's own log has no runs, and all the work in it is that member's.
  if (member.empty() || (sees_all && now.run_headers().empty())) {
    const Survey survey(now, at, std::nullopt, obstacle);
    if (member.empty() || std::ranges::any_of(survey.periods, &PeriodStatus::is_own)) {
      work = survey.work;
      report.warn(survey.warnings);
    }
  }
  report.data = Table{{"kind"}, {"subject"}, {"amount", Cells::decimal}, {"due"}, {"step"}, {"what"}, {"not_before"}};
  for (const WorkItem& each : work)
    report.data.add_messages(
        {name_of(each.kind), each.subject, amount_text(each), each.due_text(), each.step, each.what, from_text(each)});
  show_work(work, report, SIZE_MAX);
  return report;
}

Report what_needs_doing(const LogView& now, Moment at, const Obstacle& obstacle) {
  const Survey survey(now, at, std::nullopt, obstacle);
  Report report = answer_at(at.text());
  report.data = Table{{"period"},    {"what"}, {"due"}, {"action"}, {"kind"}, {"subject"}, {"amount", Cells::decimal},
                      {"not_before"}};
  for (const WorkItem& each : survey.work) {
    report.data.add_messages({each.cycle ? each.cycle->text() : "", each.what, each.due_text(), each.step,
                              name_of(each.kind), each.subject, amount_text(each), from_text(each)});
  }
  show_work(survey.work, report, SIZE_MAX);
  report.warn(survey.warnings);
  return report;
}

}  // namespace tuos
