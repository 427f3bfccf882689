#include "tools/app/disputes/disputes.hpp"

#include "events/bytes.hpp"
#include "projections/disputant.hpp"
#include "projections/outbox.hpp"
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

void say_what_interest_follows(const Dispute& dispute, const Rulebook& rules, Report& report) {
  const auto grounds = grounds_for_adjustment(dispute, rules);
  if (!grounds) return;
  report.say(grounds->bears_interest ? "An adjustment that follows it bears interest (WESM Rules 3.14.9.1)."
                                     : "An adjustment that follows it bears no interest, unless the dispute is first "
                                       "resolved (WESM Rules 3.14.9.2).");
}

void require_attachable(const std::vector<Attachment>& files) {
  constexpr std::size_t most_files = 10;
  constexpr std::size_t most_mebibytes = 16;
  std::size_t bytes = 0;
  for (const Attachment& each : files) {
    if (each.bytes.empty()) throw Refusal("nothing was recorded, because {} is empty", printable(each.name));
    bytes += each.bytes.size();
  }
  if (files.size() > most_files || bytes > most_mebibytes << 20)
    throw TooLarge("a step takes up to {} files, of {} MiB together", most_files, most_mebibytes);
}

}  // namespace

const Dispute& find_dispute(const LogView& view, const std::string& id) {
  const Dispute* dispute = find_in(view.disputes(), id);
  if (dispute == nullptr)
    throw Refusal("there is no dispute {}; {} shows them all", printable(id), advice(Op::dispute_list));
  return *dispute;
}

std::vector<Recorded<AttachedFile>> attachments_to(const LogView& view, const Dispute& dispute) {
  std::vector<Recorded<AttachedFile>> files;
  const Selection selection{.after = dispute.notice().event,
                            .undated = true,
                            .types = {name_of(EventType::attachment)},
                            .subject = dispute.notice().dispute,
                            .without_blocks = true};
  for (const Event& event : view.source().read(selection)) {
    if (std::ranges::count(dispute.steps, event.batch, &DisputeStep::event) > 0)
      files.push_back({read_attached_file(event), event.position});
  }
  return files;
}

Window notice_window_of(const LogView& view, const RunHeader& header, const std::string& member) {
  return notice_window(header.run, view.reference().rules, day_delivered(view, header.position, member));
}

Report take_dispute_step(const Session& session, DisputeStep step, const std::vector<Attachment>& files) {
  if (const std::string fault = fault_in_id(step.dispute); !fault.empty()) throw Refusal("the dispute's id {}", fault);
  require_attachable(files);
  UnitOfWork work(session, step.reason);
  const LogView& now = work.before;
  const Rulebook& rules = now.reference().rules;
  const bool opening = step.step == Step::noticed && !now.disputes().contains(step.dispute);
  Dispute dispute = opening ? Dispute{} : as_delivered(now, find_dispute(now, step.dispute));
  Report report;
  report.data = step_table();
  if (!opening && repeats(now, step, dispute)) {
    report.announce(fmt::format("Dispute {} was already {}; nothing was recorded.", step.dispute, name_of(step.step)));
    const std::vector<Recorded<AttachedFile>> kept = attachments_to(now, dispute);
    for (const Attachment& file : files) {
      if (std::ranges::count(kept, to_hex(sha256({file.bytes})), [](const auto& each) { return each.value.sha256; }) ==
          0)
        report.warnings.emplace_back(printable(file.name) +
                                     " was not attached, since a file goes only with a new step");
    }
    return report;
  }
  step.at = session.settings.at;
  const std::vector<Run> runs = now.runs(opening ? step.run.cycle() : dispute.cycle());
  std::vector<Message> cautions;
  const DayReceived received = [&](const RunId& run, const std::string& member) {
    return day_delivered(now, now.run_header(run).position, member);
  };
  step = opening ? open_dispute(step, runs, now.reference(), received, cautions)
                 : continue_dispute(step, dispute, runs, rules);
  work.caution(cautions);
  dispute.steps.push_back(step);
  append_anew(work, to_event(step, dispute.steps.size()));
  for (const Attachment& file : files)
    work.append(attachment_event(step.dispute, disputant_of(now, dispute.notice()), file));
  if (!files.empty()) work.attachments = [&] { return files; };
  work.preview.say(fmt::format("The dispute of {}'s statement in {} would be {}{}.", step.account, step.run.text(),
                               name_of(step.step), files.empty() ? "" : ", with " + counted(files.size(), "file")));
  say_what_follows(dispute, runs, rules, work.preview);
  say_what_interest_follows(dispute, rules, work.preview);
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
  const Dispute dispute = as_delivered(view, find_dispute(view, id));
  Table table = step_table();
  add_steps(table, view, dispute, dispute.steps);
  Report report(std::move(table));
  say_what_follows(dispute, view.runs(dispute.cycle()), view.reference().rules, report);
  Table files{{"file"}, {"bytes", Cells::count}, {"sha256"}};
  for (const auto& each : attachments_to(view, dispute))
    files.add({each.value.name, std::to_string(each.value.size), each.value.sha256});
  report.show(std::move(files), "Attached");
  return report;
}

}  // namespace tuos
