#pragma once

#include <optional>

#include "billing/cash/ledger.hpp"

namespace tuos {

/// Where a member stands against its security at one time (Rules 3.15.9, 3.15.10).
struct Standing {
  /// The ledger's horizon must be given again: what happened after it is left out here too.
  Standing(const Books& books, const Ledger& ledger, const std::string& member, Moment at, const Horizon& horizon = {});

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

/// Security of all forms that is valid on a day.
Money security_on(const CashRecords& cash, const std::string& member, Date day);

/// When the member was last in default or out of compliance, if that lies within the periods that must be clean before
/// non-cash security, a refund or a renewed exemption (Rules 3.15.2.5, 3.15.3, 3.15.7).
std::optional<Date> recent_default(const Books& books, const Ledger& ledger, const std::string& member, Moment at);

}  // namespace tuos
