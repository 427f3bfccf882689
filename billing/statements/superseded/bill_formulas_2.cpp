#include "billing/statements/superseded/bill_formulas_2.hpp"

#include <algorithm>

#include "billing/statements/interest.hpp"
#include "settlement/claim_dates.hpp"

namespace tuos {
namespace {

bool is_held_or_released(Charge charge) { return charge == Charge::held || charge == Charge::released; }

bool is_pooled_2(Charge charge) { return is_pooled(charge) || is_held_or_released(charge); }

ByParty<Money> sales_2(const PeriodResult& settled, const Lines& lines) {
  return sales_from(settled.nets(), totals_of(lines, is_pooled_2));
}

Trading trading_2(const Bill& bill, const std::vector<Date>& days, const Billing& billing) {
  return with_other_charges(pooled_trading(bill.sales, totals_of(bill.lines, is_pooled_2)), days, billing);
}

}  // namespace

bool bears_interest_2(Charge charge) { return bears_interest(charge) || is_held_or_released(charge); }

const BillFormulas bill_formulas_2{.addressee = the_holder,
                                   .sales = sales_2,
                                   .trading = trading_2,
                                   .final_payment = payment_as_now_known,
                                   .in_interest_base = bears_interest_2,
                                   .remembers_holds = false};

bool touched_since_2(const std::vector<Run>& runs, Period period, const Reference& reference) {
  const Orders& orders = reference.orders;
  const auto bears_on_it = [&](const auto& entry) {
    const RegulatorOrder& order = entry.second.value;
    if (order.action == OrderAction::hold) return order.intervals.days().overlaps(period.range());
    return order.action == OrderAction::exempt && !claims_billed_in(period, reference).empty();
  };
  return std::ranges::any_of(orders.regulator_orders, bears_on_it) ||
         !correction_lines(interest_corrections(runs, bears_interest)).empty() ||
         std::ranges::any_of(orders.releases, [&](const auto& entry) { return entry.second.value.falls_in(period); });
}

}  // namespace tuos
