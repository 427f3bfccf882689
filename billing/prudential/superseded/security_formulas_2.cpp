#include "billing/prudential/superseded/security_formulas_2.hpp"

#include <numeric>

namespace tuos {
namespace {

/// Both markets went into one sum, as billed, and an adjustment counted only for a member that a final had billed.
void count_as_billed(const RunId& run, const MemberBill& bill, PayableByMarket& payable) {
  std::optional<Money>& total = payable.front();
  if (total || run.kind != RunKind::adjustment)
    total = total.value_or(Money{}) - bill.net() + bill.part(Component::interest);
}

Money netted(std::span<const Money> payable) { return std::accumulate(payable.begin(), payable.end(), Money{}); }

}  // namespace

const SecurityFormulas security_formulas_2{.count_bill = count_as_billed, .unbilled_total = netted};

}  // namespace tuos
