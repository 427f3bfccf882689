#pragma once

#include "projections/proposals.hpp"
#include "tools/app/operations/operation.hpp"

namespace tuos {

/// The one way in which an operation is used, from wherever. It answers a dry run, and warns of fields that did
/// nothing. Once a step has recorded something, any failure is `Unfinished` and says so.
Reply perform(const Operation& operation, Call& call);

/// Takes a proposal's step as it was proposed.
Reply carry_out(const HeldProposal& held, const Call& call);

/// Tries each proposal as a dry run, at the call's time.
Obstacle obstacles_for(const Call& call);

}  // namespace tuos
