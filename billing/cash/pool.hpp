#pragma once

#include <set>
#include <vector>

#include "domain/cash_records.hpp"

namespace tuos {

/// What one run gave a member.
struct Credit {
  RunId run;
  Money billed;  ///< Less any set-off. Default interest is shared by it.
  Money unpaid;
};

struct Creditor {
  std::vector<Credit> credits;  ///< The oldest first.
  Money interest;               ///< Default interest that is shared to it and not yet paid out.
  Money kept;                   ///< Its share of an earlier payout, which did not reach it.
  Money borne;                  ///< Its share of what is written off, which it is owed again on a recovery.

  Money unpaid() const;
  /// What it waits for the debtors to pay.
  Money awaited() const { return std::max(unpaid() - kept, Money{}); }
  /// Takes up to this much off what is unpaid, the oldest first, and returns how much that was.
  Money take(Money most);
  /// The same for a set-off, after which that part earns no share of default interest.
  Money set_off(Money most);
  void owe(const RunId& run, Money amount);
};

struct PlannedPayout {
  Payout payout;
  Money unpaid;                ///< The principal that the member was still owed before it.
  bool held = false;           ///< Its share stays in the pool.
  bool lacks_account = false;  ///< That is why it is held.
};

/// One billing period's money in one market, over its final and adjustments (Rules 3.14.7). At all times
/// creditors' unpaid principal + funds = cash + debtors' unpaid principal, and
/// what creditors have borne + lost funds = the principal that is written off.
struct Pool {
  RunId final_run;
  ByName<Creditor> creditors;
  std::set<std::string> in_mindanao;  ///< Members whose accounts all lie in a separately settled Mindanao.
  Money cash;   ///< Held for principal. It is negative if later facts show that too much was paid out.
  Money funds;  ///< Advanced and not yet repaid.
  std::map<RunId, Money> unshared_interest;  ///< Collected, by the run on which it was paid.
  Money paid_out;                            ///< The principal that creditors have been paid.
  Money lost_funds;                          ///< What the funds have borne of write-offs.
  Money given_back;  ///< What refunds and restorations took from it, beyond the members' prepayments.

  Money unpaid() const;
  /// Principal and interest.
  Money holds() const;
  /// What it lacks to pay every creditor.
  Money shortfall() const { return std::max(unpaid() - cash, Money{}); }
  /// By whom the interest on a run's debts is shared. Never empty.
  ByName<Money> interest_weights(const RunId& run) const;

  /// Shares out what it holds, but no more than `most`. Needs its interest shared. First come the shares that were
  /// kept, then what a separately settled region can be paid without taking from the other (Rules 10.5.3), then the
  /// rest in proportion to what is still owed, and last the funds. In order of member; one who is owed nothing is left
  /// out.
  std::vector<PlannedPayout> share(const RunId& run, const ByName<Money>& debtors, Money most) const;
};

}  // namespace tuos
