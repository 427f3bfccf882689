#pragma once

#include "projections/proposals.hpp"
#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Refuses a position that is no proposal's.
HeldProposal find_proposal(const LogView& now, Position position, const Obstacle& obstacle = nullptr);
/// Refuses one that is not open, and says why.
void require_open(const HeldProposal& held);

/// Every proposal and override, with who proposed, approved, carried out or overrode.
Report list_proposals(const LogView& now, const Obstacle& obstacle);

/// The summary that its approver signs. Scripts also get every change, and the figures of its events.
Report proposal_summary(const HeldProposal& held);

/// Approves exactly that step, as a person other than the proposer. It carries nothing out.
Report approve_proposal(const Session& session, Position proposal, const Obstacle& obstacle);

/// Ends a proposal that is open, approved or not. Its proposer may do that too.
Report reject_proposal(const Session& session, Position proposal, const std::string& reason);

}  // namespace tuos
