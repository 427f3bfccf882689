#pragma once

#include <functional>

#include "settlement/market_day.hpp"

namespace tuos {

// The steps that a claim for additional compensation may take (APDM 4.2.3; DC2017-04-0006 section 2).

/// What the system operator said on one day.
struct ClaimEvidence {
  ByName<SlotSet> must_run;    ///< By node.
  ByName<SlotSet> instructed;  ///< By node.
  SlotSet constrained_on;      ///< Of the claimant's node.
};

/// The claimed intervals of a day in which the node was not under the instruction that the claim rests on. Needs the
/// prices before administration. Refuses a node that cannot claim.
SlotSet without_grounds(const ClaimTerms& terms, const MarketDay& market, const ClaimEvidence& evidence);

/// A claim is filed in time, for intervals that have ended, that it has grounds for, and that no other claim covers.
void require_fileable(const ClaimStep& filing, Moment at, const Reference& reference,
                      const std::function<SlotSet(Date)>& unfounded_on);

/// A claim goes from filed to complete to a decision, and from there only by being reopened and decided again.
void require_may_follow(const Claim& claim, const ClaimStep& step, const Reference& reference);

/// The earlier step that this one only repeats, or null.
const ClaimStep* repeated_step(const Claim& claim, const ClaimStep& step);

/// Whether its documents are complete and the last day to decide it has passed (APDM 4.2.3.4).
bool is_deemed_approved(const Claim& claim, Date today, const Rulebook& rules);

}  // namespace tuos
