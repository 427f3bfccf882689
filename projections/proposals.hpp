#pragma once

#include "events/control_events.hpp"
#include "projections/log_view.hpp"

namespace tuos {

enum class ProposalState : std::uint8_t { waiting, approved, done, lapsed, voided };
constexpr auto names_of(ProposalState /*tag*/) {
  return name_list("waiting", "approved", "done", "lapsed", "withdrawn");
}

struct HeldProposal : Proposal {
  Position event = 0;
  Moment recorded;
  ProposalState state = ProposalState::waiting;
  Position approval = 0;
  std::string approver;
  std::string executor;
};

/// Every proposal, in order. Only the latest of a step can be waiting or approved.
std::vector<HeldProposal> proposals_in(const LogView& now);

/// What these pending events would weaken, as "approvers from 2 to 1"; or nothing.
std::string weakening_by(const LogView& before, const std::vector<Event>& pending);

/// The proposal that these pending events need where two persons are required, with no person yet; or nothing.
std::optional<Proposal> proposal_for(const LogView& before, const std::vector<Event>& pending);

}  // namespace tuos
