#pragma once

#include <optional>
#include <span>

#include "billing/cash/books.hpp"

namespace tuos {

/// What a period's finals and adjustments have a member pay in each market. Empty where they do not bill it.
using PayableByMarket = std::array<std::optional<Money>, both_markets.size()>;

/// The rules of exposure, security and notices that differ between calculation versions.
struct SecurityFormulas {
  /// Adds a final or an adjustment to its period's amounts, for the maximum exposure. Needs them in order of issue.
  void (*count_bill)(const RunId& run, const MemberBill& bill, PayableByMarket& payable);
  /// What the unbilled amounts of several periods and markets come to.
  Money (*unbilled_total)(std::span<const Money> payable);
};

extern const SecurityFormulas current_security_formulas;

/// Each period and market has its own pool, so what a member is paid from one pays nothing that it owes to another.
/// The result is negative only if it has to pay in none.
Money without_netting(std::span<const Money> payable);

}  // namespace tuos
