#pragma once

#include <functional>

#include "events/control_events.hpp"
#include "projections/log_view.hpp"

namespace tuos {

enum class ProposalState : std::uint8_t { waiting, approved, done, lapsed, voided, rejected };
constexpr auto names_of(ProposalState /*tag*/) {
  return name_list("waiting", "approved", "done", "lapsed", "withdrawn", "rejected");
}

struct HeldProposal : Proposal {
  Position event = 0;
  Moment recorded;
  Moment at;  ///< The step's business time.
  std::string reason;
  ProposalState state = ProposalState::waiting;
  Position approval = 0;
  std::string approver;
  std::string executor;
  Position batch = 0;  ///< In which it was carried out.
  std::string rejecter;
  Message ended;  ///< Why it has lapsed or was rejected.

  bool is_open() const { return state <= ProposalState::approved; }
};

/// Says why an open proposal could not be carried out now, or nothing.
using Obstacle = std::function<Message(const HeldProposal&)>;

/// Every proposal, in order. Only the latest of a step can be open, and not one for which there is an obstacle.
std::vector<HeldProposal> proposals_in(const LogView& now, const Obstacle& obstacle = nullptr);

}  // namespace tuos
