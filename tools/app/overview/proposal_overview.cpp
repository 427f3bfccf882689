#include "events/control_events.hpp"
#include "tools/app/access/approvals.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/history.hpp"
#include "tools/app/gate/identity.hpp"
#include "tools/app/overview/overview.hpp"

namespace tuos {

Reply proposal_page(const Look& look, const HeldProposal& held) {
  Reply reply = proposal_summary(held);
  reply.title = fmt::format("Proposal {}", held.event);
  reply.headline = {held.step, heading_for(name_of(held.state)), ""};
  History history;
  history.add(event_in(look.now, held.event), "Proposed");
  const auto types = type_names(std::array{EventType::approval, EventType::rejection, EventType::execution});
  for (const Event& event : look.now.source().read({.after = held.event, .undated = true, .types = types})) {
    if (read_endorsement(event).proposal != held.event) continue;
    const EventType type = type_of(event);
    history.add(event, type == EventType::approval    ? "Approved"
                       : type == EventType::rejection ? "Rejected"
                                                      : "Carried out");
    if (type == EventType::execution) reply.links.push_back({"What it recorded", "/log", {{"batch", event.batch}}});
  }
  history.show_in(reply.report);
  const Input number("proposal", held.event);
  const bool is_own = same_letters(look.viewer.token().name, bare_name(held.person));
  if (held.state == ProposalState::waiting && !is_own)
    reply.links.push_back({"Approve it", "/proposals/approve", {number}});
  if (held.state == ProposalState::approved && !held.request.operation.empty())
    reply.links.push_back({"Carry it out", "/proposals/carry-out", {number}});
  if (held.is_open()) reply.links.push_back({is_own ? "Take it back" : "Reject it", "/proposals/reject", {number}});
  reply.report.drop_advice();
  return reply;
}

}  // namespace tuos
