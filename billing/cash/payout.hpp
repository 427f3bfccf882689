#pragma once

#include "billing/cash/ledger.hpp"

namespace tuos {

/// What a run's period can pay out at a time: never more than was collected, drawn or granted by then, nor than is left
/// after all that is known to have happened since (Rules 3.14.7). A held member is listed with nothing paid.
std::vector<PlannedPayout> plan_payout(const Books& books, const RunId& run, Moment at);

/// The periods that have paid out more than they collected, with how much.
std::map<Cycle, Money> overdrawn_pools(const Ledger& ledger);

}  // namespace tuos
