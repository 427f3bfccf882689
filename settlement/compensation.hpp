#pragma once

#include "settlement/claim_dates.hpp"
#include "settlement/market_day.hpp"

namespace tuos {

/// What a claim comes to, on the claimed intervals as they now settle.
struct Compensation {
  Compensation(const Claim& claim, const Setup& setup);

  /// The least that was asked or approved, or else the costs.
  Money limit(const ClaimDecision& decision) const;
  /// At its rate, or else capped at the costs less `paid` (APDM 4.2.3.2).
  Money amount(const ClaimDecision& decision) const;

  std::string account;          ///< The node's owner on the first day.
  Money paid;                   ///< What those intervals already earned at the node, with any exemption.
  Energy net_injection;         ///< Beyond its contracts.
  ByName<Energy> withdrawals;   ///< Of customers in those intervals, by account (APDM 4.2.3.6).
  std::vector<Region> regions;  ///< Where those customers are.
  Gaps gaps;

 private:
  Money costs_;
  std::optional<Money> asked_;
};

}  // namespace tuos
