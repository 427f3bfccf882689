#include "projections/proposals.hpp"

#include <algorithm>

namespace tuos {
namespace {

void endorse(HeldProposal& held, const Event& event, const std::string& person) {
  using enum ProposalState;
  if (type_of(event) == EventType::execution) {
    held.state = done;
    held.executor = person;
    held.batch = event.batch;
  } else if (type_of(event) == EventType::rejection) {
    held.state = rejected;
    held.rejecter = person;
    held.ended = event.reason;
  } else if (held.state == waiting) {
    held.state = approved;
    held.approval = event.position;
    held.approver = person;
  }
}

}  // namespace

std::vector<HeldProposal> proposals_in(const LogView& now, const Obstacle& obstacle) {
  using enum EventType;
  const auto types = type_names(std::array{proposal, approval, rejection, execution});
  std::vector<HeldProposal> all;
  for (const Event& event : now.source().read({.undated = true, .types = types, .without_blocks = true})) {
    const bool is_voided = now.is_voided(event.position);
    if (type_of(event) == proposal) {
      for (HeldProposal& each : all) {
        if (each.step != event.subject || !each.is_open()) continue;
        each.state = ProposalState::lapsed;
        each.ended = fmt::format("proposal {} took its place", event.position);
      }
      all.push_back({read_proposal(event), event.position, event.recorded_time, event.business_time, event.reason,
                     is_voided ? ProposalState::voided : ProposalState::waiting});
      continue;
    }
    const Endorsement endorsement = read_endorsement(event);
    const auto held = std::ranges::find(all, endorsement.proposal, &HeldProposal::event);
    if (held == all.end()) throw Discrepancy("event {} names no proposal; run {}", event.position, advice(Op::verify));
    if (!is_voided) endorse(*held, event, endorsement.person);
  }
  for (HeldProposal& each : all) {
    if (!obstacle || !each.is_open()) continue;
    each.ended = obstacle(each);
    if (!each.ended.empty()) each.state = ProposalState::lapsed;
  }
  return all;
}

}  // namespace tuos
