#include "tools/app/access/approvals.hpp"

#include <algorithm>

#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/effect_report.hpp"
#include "tools/app/gate/recording.hpp"

namespace tuos {
namespace {

constexpr std::size_t most_members_shown = 10;

Message state_of(const HeldProposal& held) {
  using enum ProposalState;
  switch (held.state) {
    case waiting: return "waits for a second person";
    case approved: return "was approved by " + held.approver + ", and is not carried out yet";
    case done: return fmt::format("was approved by {}, and carried out by {}", held.approver, held.executor);
    case lapsed: return "has lapsed: " + held.ended;
    case rejected:
      return compose("was {} by {}: {}", held.rejecter == held.person ? "taken back" : "rejected", held.rejecter,
                     held.ended);
    case voided: break;
  }
  return "was withdrawn";
}

Message next_step_of(const HeldProposal& held) {
  if (held.request.operation.empty()) return "Give its command again to carry it out.";
  return advice(Op::proposals_carry_out, {{"proposal", held.event}}) + " carries it out.";
}

std::string change_text(const Change& change) {
  std::vector<std::string> parts{change.member,
                                 name_of(change.aspect),
                                 change.about,
                                 change.amount.zero() ? "" : change.amount.text(),
                                 change.before.empty() ? "" : "from " + change.before,
                                 change.after.empty() ? "" : "to " + change.after};
  std::erase(parts, "");
  return joined(parts, " ");
}

}  // namespace

HeldProposal find_proposal(const LogView& now, Position position, const Obstacle& obstacle) {
  const std::vector<HeldProposal> all = proposals_in(
      now, [&](const HeldProposal& each) { return obstacle && each.event == position ? obstacle(each) : Message(); });
  const auto found = std::ranges::find(all, position, &HeldProposal::event);
  if (found == all.end()) throw Refusal("there is no proposal {}; {} lists them", position, advice(Op::proposals));
  return *found;
}

void require_open(const HeldProposal& held) {
  if (!held.is_open())
    throw Refusal("nothing was recorded, because proposal {} {}", held.event, state_of(held).printable());
}

Report list_proposals(const LogView& now, const Obstacle& obstacle) {
  std::map<Position, std::vector<std::string>> rows;
  for (const HeldProposal& each : proposals_in(now, obstacle))
    rows[each.event] = {each.recorded.text(), each.step,     name_of(each.state),  each.person,
                        each.approver,        each.executor, each.override_reason, each.rejecter};
  for (const Event& event :
       now.source().read({.up_to = now.position(), .undated = true, .types = {name_of(EventType::override)}})) {
    const Override passed = read_override(event);
    rows[event.position] = {event.recorded_time.text(),
                            fmt::format("batch {}, past {}", event.batch, counted(passed.cautions.size(), "caution")),
                            "overridden",
                            "",
                            "",
                            passed.person.empty() ? event.actor + " (not authenticated)" : passed.person,
                            passed.reason,
                            ""};
  }
  Table table{{"event", Cells::count}, {"recorded"},    {"step"},    {"state"},
              {"proposed_by"},         {"approved_by"}, {"done_by"}, {"override_reason"},
              {"rejected_by"}};
  for (auto& [position, row] : rows) {
    row.insert(row.begin(), std::to_string(position));
    table.add(row);
  }
  return listing(std::move(table), "Nothing was proposed or overridden.");
}

Report proposal_summary(const HeldProposal& held) {
  Report report;
  report.data = Table{{"kind"}, {"detail"}};
  const auto list = [&](const char* kind, const std::string& detail) { report.data.add({kind, detail}); };
  const auto tell = [&](const char* kind, const char* heading, const std::string& detail) {
    if (detail.empty()) return;
    list(kind, detail);
    report.say(heading + detail);
  };
  report.say(compose("Proposal {}, {}, by {}, {}.", held.event, held.step, held.person, state_of(held)));
  tell("what", "What: ", held.request.what);
  tell("why", "Why: ", held.reason);
  if (!held.terms.empty())
    tell("when", "When: ", held.request.dated ? "dated " + held.at.text() : "when it is carried out");
  tell("grounds", "It needs two persons because ", held.grounds.empty() ? "" : held.grounds + ".");
  for (const std::string& each : held.notes) tell("note", "", each);
  for (const std::string& each : held.cautions) tell("caution", "Caution: ", each);
  tell("override", "The cautions are overridden: ", held.override_reason);
  for (const Change& each : held.changes) list("change", change_text(each));
  for (const std::string& each : held.figures) list("figure", each);
  if (held.terms.empty()) {
    report.show(report.data.view({"detail"}, "kind", "figure"));
  } else {
    show_changes(held.changes, report, most_members_shown);
  }
  const Input number("proposal", held.event);
  if (held.state == ProposalState::waiting)
    report.advise(
        compose("Answer it with {} or {}.", advice(Op::approve, {number}), advice(Op::reject, {number, {"reason"}})));
  if (held.state == ProposalState::approved) report.advise(next_step_of(held));
  return report;
}

Report approve_proposal(const Session& session, Position proposal, const Obstacle& obstacle) {
  // Trying the step can take long, so that is done before the lock is taken.
  require_open(find_proposal(session.view(), proposal, obstacle));
  UnitOfWork work(session, "");
  const HeldProposal held = find_proposal(work.before, proposal);
  require_open(held);
  const std::string person = work.require_person();
  if (same_letters(bare_name(person), bare_name(held.person)))
    throw Refusal("{} made proposal {}, so another person must approve it", held.person, proposal);
  const std::string what = fmt::format("the approval of proposal {}, {}, by ", proposal, held.step);
  if (held.state == ProposalState::approved) return recorded(LogWriter::Outcome::repeated, work, what + held.approver);
  const auto outcome =
      work.append(to_event(Endorsement{proposal, person, held.digest}, EventType::approval, held.step));
  work.commit();
  Report report = recorded(outcome, work, what + person);
  report.advise(next_step_of(held));
  return report;
}

Report reject_proposal(const Session& session, Position proposal, const std::string& reason) {
  UnitOfWork work(session, reason);
  const HeldProposal held = find_proposal(work.before, proposal);
  const std::string what = fmt::format("the end of proposal {}, {}, by ", proposal, held.step);
  if (held.state == ProposalState::rejected) return recorded(LogWriter::Outcome::repeated, work, what + held.rejecter);
  require_open(held);
  const std::string person = work.require_person();
  const auto outcome =
      work.append(to_event(Endorsement{proposal, person, held.digest}, EventType::rejection, held.step));
  work.commit();
  return recorded(outcome, work, what + person);
}

}  // namespace tuos
