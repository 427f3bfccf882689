#pragma once

#include "billing/cash/ledger.hpp"

namespace tuos {

/// Receipts pay the components in order, so what is left of a bill is its last ones. `later` is due after this debt.
std::array<Money, 4> components_left(const MemberBill& bill, Money principal, Money later);

/// A part of what a creditor is still owed on a run.
struct Arrear {
  std::string creditor;
  RunId run;
  std::string debtor;  ///< Or words for the money that is collected and not yet paid out.
  Money amount;
};

/// A period's money is pooled, so each debtor's arrears fall on its creditors in proportion. With a member, only its
/// own.
std::vector<Arrear> arrears_by_creditor(const Ledger& ledger, const std::string& member);

}  // namespace tuos
