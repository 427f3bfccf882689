#include "billing/statements/superseded/bill_formulas_1.hpp"

#include <algorithm>

#include "billing/statements/superseded/bill_formulas_2.hpp"
#include "settlement/dependence.hpp"

namespace tuos {
namespace {

Party addressee_1(const Party& held, Period period, const Register& parties) {
  return parties.holder(held.account, period.last_day());
}

ByParty<Money> sales_1(const PeriodResult& settled, const Lines& lines) {
  ByParty<HourlyNets> nets = settled.nets();
  for (const auto& [key, sum] : settled.amounts()) {
    if (key.charge == Charge::other) nets[key].timeless += {sum.amount.units * divisor_of(Charge::reserve)};
  }
  return sales_from(nets, totals_of(lines, is_trading));
}

Trading trading_1(const Bill& bill, const std::vector<Date>& /*days*/, const Billing& /*billing*/) {
  Trading trading = pooled_trading(bill.sales, totals_of(bill.lines, is_trading));
  trading.class_of_non_vatable = &Trade::ecozone;
  return trading;
}

PaymentDates payment_1(const RunId& /*run*/, Moment /*issued*/, const PaymentDates& printed,
                       const Rulebook& /*rules*/) {
  return printed;
}

}  // namespace

const BillFormulas bill_formulas_1{.addressee = addressee_1,
                                   .sales = sales_1,
                                   .trading = trading_1,
                                   .final_payment = payment_1,
                                   .in_interest_base = bears_interest_2,
                                   .remembers_holds = false};

bool touched_since_1(const std::vector<Run>& runs, Period period, const Reference& reference) {
  if (touched_since_2(runs, period, reference) || !Dependence(period, reference).dependent_days.empty()) return true;
  if (!reference.orders.other_charges.on(period.range()).empty()) return true;
  return std::ranges::any_of(period.days(), [&](Date day) {
    if (reference.rules.choice<RulebookName>(Parameter::rulebook, day) == RulebookName::hourly_2016) return true;
    return std::ranges::any_of(runs, [&](const Run& run) {
      return std::ranges::any_of(run.statements, [&](const Statement& each) {
        const auto held = reference.parties.account(each.account, day);
        return held && held->member != each.member;
      });
    });
  });
}

}  // namespace tuos
