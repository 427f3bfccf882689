#pragma once

#include "settlement/market_day.hpp"

namespace tuos {

/// What a claim comes to, on the claimed intervals as they now settle.
struct Compensation {
  Compensation(const Claim& claim, const Setup& setup);

  std::string account;         ///< The node's owner on the first day.
  Money paid;                  ///< What those intervals already earned at the node.
  Money limit;                 ///< The least that was asked or approved, or else the costs.
  Money amount;                ///< Capped at the costs less `paid` (APDM 4.2.3.2).
  ByName<Energy> withdrawals;  ///< Of customers in those intervals, by account (APDM 4.2.3.6).
  Gaps gaps;
};

}  // namespace tuos
