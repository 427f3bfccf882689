#include "tools/app/disputes/disputes.hpp"

#include "projections/disputant.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/recording.hpp"

namespace tuos {
namespace {

Table step_table() {
  return Table{{"dispute"}, {"run"}, {"account"}, {"step"}, {"at"}, {"reason"}, {"override_reason"}, {"member"}};
}

void add_steps(Table& table, const LogView& view, const Dispute& dispute, std::span<const DisputeStep> steps) {
  const std::string member = disputant_of(view, dispute.notice());
  for (const DisputeStep& step : steps) {
    table.add({step.dispute, step.run.text(), step.account, name_of(step.step), step.at.text(), step.reason,
               step.override_reason, member});
  }
}

bool repeats(const LogView& now, const DisputeStep& step, const Dispute& dispute) {
  if (step.step != Step::noticed) return step.step == dispute.latest().step && step.reason == dispute.latest().reason;
  const DisputeStep& notice = dispute.notice();
  if (step.run.cycle() == notice.run.cycle() && step.account == notice.account && step.reason == notice.reason &&
      (step.member.empty() || step.member == disputant_of(now, notice)))
    return true;
  throw Refusal("dispute {} already exists, for {} in {}; choose another id", step.dispute, notice.account,
                notice.run.text());
}

void say_what_follows(const Dispute& dispute, const std::vector<Run>& runs, const Rulebook& rules, Report& report) {
  for (const Window& window : pending_windows(dispute, runs, rules)) {
    report.say(
        fmt::format("The last day for {} is {} (WESM Rules {}).", window.step, window.last_day.text(), window.clause));
  }
}

}  // namespace

const Dispute& find_dispute(const LogView& view, const std::string& id) {
  const Dispute* dispute = find_in(view.disputes(), id);
  if (dispute == nullptr)
    throw Refusal("there is no dispute {}; {} shows them all", printable(id), advice(Op::dispute_list));
  return *dispute;
}

Report take_dispute_step(const Session& session, DisputeStep step) {
  if (const std::string fault = fault_in_id(step.dispute); !fault.empty()) throw Refusal("the dispute's id {}", fault);
  UnitOfWork work(session, step.reason);
  const LogView& now = work.before;
  const Rulebook& rules = now.reference().rules;
  const bool opening = step.step == Step::noticed && !now.disputes().contains(step.dispute);
  Dispute dispute = opening ? Dispute{} : find_dispute(now, step.dispute);
  Report report;
  report.data = step_table();
  if (!opening && repeats(now, step, dispute)) {
    report.announce(fmt::format("Dispute {} was already {}; nothing was recorded.", step.dispute, name_of(step.step)));
    return report;
  }
  step.at = session.settings.at;
  const std::vector<Run> runs = now.runs(opening ? step.run.cycle() : dispute.cycle());
  std::vector<Message> cautions;
  step = opening ? open_dispute(step, runs, now.reference(), cautions) : continue_dispute(step, dispute, runs, rules);
  work.caution(cautions);
  dispute.steps.push_back(step);
  append_anew(work, to_event(step, dispute.steps.size()));
  work.commit();

  add_steps(report.data, now, dispute, {&step, 1});
  report.say(fmt::format("Dispute {} of {}'s statement in {} is {}.", step.dispute, step.account, step.run.text(),
                         name_of(step.step)));
  say_what_follows(dispute, runs, rules, report);
  return report;
}

Report list_disputes(const LogView& view) {
  Table table = step_table();
  for (const auto& [id, dispute] : view.disputes()) add_steps(table, view, dispute, {&dispute.latest(), 1});
  return listing(std::move(table), "There are no disputes.");
}

Report show_dispute(const LogView& view, const std::string& id) {
  const Dispute& dispute = find_dispute(view, id);
  Table table = step_table();
  add_steps(table, view, dispute, dispute.steps);
  Report report(std::move(table));
  say_what_follows(dispute, view.runs(dispute.cycle()), view.reference().rules, report);
  return report;
}

}  // namespace tuos
