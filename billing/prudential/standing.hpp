#pragma once

#include "billing/cash/ledger.hpp"

namespace tuos {

/// Where a member stands against its security at one time (Rules 3.15.9, 3.15.10).
struct Standing {
  /// Validity and exemption are those of `at`. What happened after `until`, or the ledger's horizon, is left out.
  Standing(const Books& books, const Ledger& ledger, const std::string& member, Moment at, Moment until = never);

  bool exempt = false;
  Money trading_limit;  ///< Valid, undrawn cash, guarantees and bonds, with interest (Rules 3.15.9.3).
  Money security;       ///< The same with other forms too (Rules 3.15.4.3).
  Money unpaid;         ///< On finals and adjustments.
  Money preliminary;    ///< Payable on the latest preliminary of each period with no final.
  Money prepaid;

  /// Rules 3.15.10.2.
  Money exposure() const { return std::max(unpaid + preliminary - prepaid, Money{}); }
  /// What a margin call asks for (Rules 3.15.11). An exempt member has no limit to pass.
  Money shortfall() const { return exempt ? Money{} : std::max(exposure() - trading_limit, Money{}); }
};

/// A debt or a lack below this makes no notice due and spoils no record.
Money least_for_notice(const Books& books, Moment at);

/// Security of all forms that is valid on a day, at the value that it had at `until`.
Money security_on(const CashRecords& cash, const std::string& member, Date day, Moment until);

/// What was drawn for a debt that the facts no longer show, and still lies with the operator as a prepayment.
Money needlessly_drawn(const Ledger& ledger, const std::string& member, Moment until = never);

}  // namespace tuos
