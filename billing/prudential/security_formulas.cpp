#include "billing/prudential/security_formulas.hpp"

namespace tuos {
namespace {

/// The period counts as if its final had been right and no order had held any of it. So a bill that an adjustment
/// takes back whole was never the member's, and one that only releases money is none.
void count_as_settled(const RunId& run, const MemberBill& bill, PayableByMarket& payable) {
  std::optional<Money>& total = payable.at(static_cast<std::size_t>(run.market));
  total = total.value_or(Money{}) + bill.part(Component::interest) - bill.settled();
  if (total == Money{}) total.reset();
}

}  // namespace

const SecurityFormulas current_security_formulas{.count_bill = count_as_settled, .unbilled_total = without_netting};

Money without_netting(std::span<const Money> payable) {
  Money to_pay;
  Money to_be_paid;
  for (const Money each : payable) (each.positive() ? to_pay : to_be_paid) += each;
  return to_pay.positive() ? to_pay : to_be_paid;
}

}  // namespace tuos
