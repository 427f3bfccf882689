#pragma once

#include "billing/cash/pool.hpp"
#include "billing/cash/superseded/ledger_1.hpp"

namespace tuos::calculation_1 {

/// Calculation 1, frozen. Each run was a pool of its own, and each earlier payout had closed the books.
std::vector<PlannedPayout> plan_payout(const Books& books, const RulesAt& rules_at, const RunId& run, Moment at);

}  // namespace tuos::calculation_1
