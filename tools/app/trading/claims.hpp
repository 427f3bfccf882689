#pragma once

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Records a step of a claim for additional compensation at the session's time. Only a filing needs its terms.
/// Repeating a step that was taken records nothing.
Report take_claim_step(const Session& session, ClaimStep step);

/// Every claim with its state today, its deadline, what it comes to and when it is billed.
Report list_claims(const LogView& view, Date today);

/// A row for each, with its state and what it comes to.
Table claim_table(const LogView& view, const std::vector<Claim>& claims, Date today);

}  // namespace tuos
