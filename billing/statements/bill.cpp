#include "billing/statements/bill.hpp"

#include <algorithm>
#include <utility>

#include "billing/statements/hold_tax.hpp"
#include "billing/statements/interest.hpp"
#include "settlement/releases.hpp"

namespace tuos {
namespace {

ByParty<Money> pooled_sales(const PeriodResult& settled, const Lines& lines) {
  return sales_from(settled.nets(), totals_of(lines, is_pooled));
}

Trading pool_and_pairs(const Bill& bill, const std::vector<Date>& days, const Billing& billing) {
  const HeldPeriod held{billing.period, bill.sales, totals_of(bill.lines, is_pooled), bill.holds};
  return with_other_charges(billed_trading(held), days, billing);
}

ByName<ByParty<Money>> amounts_by_order(const HeldByOrder& holds) {
  ByName<ByParty<Money>> all;
  for (const auto& [order, parties] : holds) all[order] = amounts_held(parties);
  return all;
}

}  // namespace

Party the_holder(const Party& held, Period /*period*/, const Register& /*parties*/) { return held; }

Trading with_other_charges(Trading trading, const std::vector<Date>& days, const Billing& billing) {
  const Reference& reference = billing.reference;
  if (billing.market != Market::energy || days.empty()) return trading;
  for (const auto* recorded : reference.orders.other_charges.on({days.front(), days.back()})) {
    const OtherCharge& charge = recorded->value;
    if (!std::ranges::binary_search(days, charge.day)) continue;
    const Party own = reference.parties.holder(charge.account, charge.day);
    const Party other = reference.parties.holder(charge.counterparty, charge.day);
    trading.pairs.push_back(charge.amount.negative()
                                ? Trading::Pair{.buyer = own, .seller = other, .amount = -charge.amount}
                                : Trading::Pair{.buyer = other, .seller = own, .amount = charge.amount});
  }
  return trading;
}

const BillFormulas current_bill_formulas{.addressee = the_holder,
                                         .sales = pooled_sales,
                                         .trading = pool_and_pairs,
                                         .final_payment = payment_as_now_known,
                                         .in_interest_base = bears_interest,
                                         .remembers_holds = true};

void Bill::deduct_beside_lines(const Bill& other) {
  for (const auto part : {&Bill::sales, &Bill::held_tax, &Bill::released_tax}) {
    for (const auto& [party, amount] : other.*part) (this->*part)[party] -= amount;
  }
  add_holds(holds, other.holds, -1);
}

Lines fee_vat(const Lines& lines, Percent rate) {
  Lines taxes;
  for (const auto& [key, line] : lines) {
    if (!bears_fee_vat(key.charge) || key.account == operator_account) continue;
    const Money vat = percent_of(line.amount, rate);
    add_line(taxes, {key.party(), Charge::market_fee_vat}, {{}, vat});
    add_line(taxes, {operator_party(), Charge::market_fee_vat}, {{}, -vat});
  }
  return taxes;
}

ByParty<Money> sales_from(const ByParty<HourlyNets>& nets, const ByParty<Money>& totals) {
  ByParty<Money> sales;
  for (const auto& [party, net] : nets) sales[party] = net.sales();
  // Rounding can leave a stray centavo of purchases with the wrong sign. It joins the sales.
  for (const auto& [party, amount] : totals) sales[party] = std::max(sales[party], amount);
  std::erase_if(sales, [](const auto& entry) { return entry.second.zero(); });
  return sales;
}

Trading pooled_trading(const ByParty<Money>& sales, const ByParty<Money>& totals) {
  Trading trading{.sales = sales, .purchases = sales};
  for (const auto& [party, total] : totals) trading.purchases[party] -= total;
  return trading;
}

DayResult Billing::addressed(DayResult day) const {
  if (std::ranges::all_of(day.nets, [this](const auto& net) { return addressee(net.first) == net.first; })) return day;
  for (const auto& [key, sum] : std::exchange(day.amounts, {}))
    add_line(day.amounts, {addressee(key), key.charge}, sum);
  for (const auto& [party, net] : std::exchange(day.nets, {})) day.nets[addressee(party)] += net;
  return day;
}

Lines Billing::addressed(const Lines& lines) const {
  Lines moved;
  for (const auto& [key, line] : lines) add_line(moved, {addressee(key), key.charge}, line);
  return moved;
}

Bill Billing::bill_of(const PeriodResult& settled) const {
  Bill bill{.lines = close_lines(settled.amounts(), market)};
  bill.sales = formulas.sales(settled, bill.lines);
  if (formulas.remembers_holds) {
    HeldPeriod held = held_period_of(settled, bill.lines, bill.sales, period);
    bill.held_tax = tax_on_holds(held, reference);
    bill.holds = std::move(held.holds);
  }
  std::vector<Date> days;
  for (const DayResult& day : settled.days) {
    days.push_back(day.day);
    for (const ReleasedPart& part : day.released) {
      const Lines taxes = allocation_of(part, reference).tax_lines();
      for (const auto& [key, line] : taxes) bill.released_tax[key] += line.amount;
      add_lines(bill.lines, taxes);
    }
  }
  add_lines(bill.lines, Allocation(formulas.trading(bill, days, *this), period, reference).tax_lines());
  add_lines(bill.lines, fee_vat(bill.lines, reference.rules.number<Percent>(Parameter::vat_rate, period.last_day())));
  return bill;
}

Bill Billing::billed_by(const std::vector<Run>& runs) const {
  Bill billed;
  for (const Run& run : runs) {
    if (run.order.id.kind != RunKind::adjustment) billed = {};
    add_lines(billed.lines, addressed(run.lines()));
    for (const Statement& statement : run.statements) {
      const Party party = addressee(statement.party());
      billed.sales[party] += statement.sales;
      if (!statement.held_tax.zero()) billed.held_tax[party] += statement.held_tax;
      if (!statement.released_tax.zero()) billed.released_tax[party] += statement.released_tax;
      for (const auto& [order, held] : statement.holds) add_hold(billed.holds, order, party, held);
    }
  }
  std::erase_if(billed.lines, [](const auto& line) { return line.first.charge == Charge::interest; });
  return billed;
}

Lines Billing::interest_put_right(const std::vector<Run>& runs) const {
  return correction_lines(interest_corrections(runs, formulas.in_interest_base));
}

bool Billing::holds_otherwise(const Bill& afresh, const std::vector<Run>& runs) const {
  if (!formulas.remembers_holds || final_of(runs) == nullptr) return false;
  const HeldPeriod billed = held_in({period, market});
  if (runs.back().order.given) return amounts_by_order(billed.holds) != amounts_by_order(afresh.holds);
  return billed.holds != afresh.holds || (!afresh.holds.empty() && billed.sales != afresh.sales);
}

Allocation Billing::allocation(const Bill& bill) const {
  Allocation whole(formulas.trading(bill, period.days(), *this), period, reference);
  if (!formulas.remembers_holds) return whole;
  for (const ReleasedPart& part : parts_released_in({period, market}, reference.orders, held_in))
    whole.add(allocation_of(part, reference));
  return whole;
}

const Run* final_of(const std::vector<Run>& runs) {
  const auto found = std::ranges::find_if(runs, [](const Run& run) { return run.order.id.kind == RunKind::final; });
  return found == runs.end() ? nullptr : &*found;
}

}  // namespace tuos
