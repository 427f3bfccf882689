#pragma once

#include <vector>

#include "billing/cash/ledger.hpp"

namespace tuos {

struct PlannedPayout {
  Payout payout;
  Money unpaid;  ///< The principal that the member was still owed before it.
};

/// What a run can pay out now: never more than was collected, drawn or granted, with a shortfall shared in proportion
/// to what each member is still owed (Rules 3.14.7). A separately settled region bears its own debtors' shortfall
/// (Rules 10.5.3). Default interest goes to the creditors by what they were billed, and funds are repaid once all are
/// paid. In order of member; one who is owed nothing is left out.
std::vector<PlannedPayout> plan_payout(const Books& books, const RunId& run, Moment at);

/// The total of that plan, without sharing it out.
Money ready_to_pay(const Pool& pool);

/// Refuses a state in which a run has paid out more than it holds.
void require_solvent(const Ledger& ledger);

}  // namespace tuos
