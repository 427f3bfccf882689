#include "tools/app/access/approvals.hpp"

#include <algorithm>

#include "projections/proposals.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/recording.hpp"

namespace tuos {
namespace {

HeldProposal find_proposal(const LogView& now, Position position) {
  const std::vector<HeldProposal> all = proposals_in(now);
  const auto found = std::ranges::find(all, position, &HeldProposal::event);
  if (found == all.end()) throw Refusal("there is no proposal {}; {} lists them", position, advice(Op::proposals));
  return *found;
}

/// Without "token" or "login", so that one who has both under one name is one person.
std::string bare_name(const std::string& person) { return person.substr(person.find(' ') + 1); }

}  // namespace

Report list_proposals(const LogView& now) {
  std::map<Position, std::vector<std::string>> rows;
  for (const HeldProposal& each : proposals_in(now))
    rows[each.event] = {each.recorded.text(), each.step,     name_of(each.state), each.person,
                        each.approver,        each.executor, each.override_reason};
  for (const Event& event :
       now.source().read({.up_to = now.position(), .undated = true, .types = {name_of(EventType::override)}})) {
    const Override passed = read_override(event);
    rows[event.position] = {event.recorded_time.text(),
                            fmt::format("batch {}, past {}", event.batch, counted(passed.cautions.size(), "caution")),
                            "overridden",
                            "",
                            "",
                            passed.person.empty() ? event.actor + " (not authenticated)" : passed.person,
                            passed.reason};
  }
  Table table{{"event", Cells::count}, {"recorded"},    {"step"},    {"state"},
              {"proposed_by"},         {"approved_by"}, {"done_by"}, {"override_reason"}};
  for (auto& [position, row] : rows) {
    row.insert(row.begin(), std::to_string(position));
    table.add(row);
  }
  return listing(std::move(table), "Nothing was proposed or overridden.");
}

Report show_proposal(const LogView& now, Position proposal) {
  const HeldProposal held = find_proposal(now, proposal);
  Table table{{"kind"}, {"detail"}};
  for (const std::string& each : held.cautions) table.add({"caution", each});
  if (!held.override_reason.empty()) table.add({"override", held.override_reason});
  for (const std::string& each : held.figures) table.add({"figure", each});
  Report report;
  report.say(fmt::format("Proposal {}, {}, by {}: {}.", proposal, held.step, held.person, name_of(held.state)));
  report.add(std::move(table));
  return report;
}

Report approve_proposal(const Session& session, Position proposal) {
  UnitOfWork work(session, "");
  const HeldProposal held = find_proposal(work.before, proposal);
  const std::string person = work.require_person();
  if (same_letters(bare_name(person), bare_name(held.person)))
    throw Refusal("{} made proposal {}, so another person must approve it", held.person, proposal);
  const std::string what = fmt::format("the approval of proposal {}, {}, by ", proposal, held.step);
  if (held.state == ProposalState::approved) return recorded(LogWriter::Outcome::repeated, work, what + held.approver);
  if (held.state != ProposalState::waiting)
    throw Refusal("proposal {} is {}; {} lists those that wait", proposal, name_of(held.state), advice(Op::proposals));
  const auto outcome =
      work.append(to_event(Endorsement{proposal, person, held.digest}, EventType::approval, held.step));
  work.commit();
  Report report = recorded(outcome, work, what + person);
  report.advise("Nothing is carried out until the proposed step is taken again.");
  return report;
}

}  // namespace tuos
