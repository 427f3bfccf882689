#include "billing/statements/bill.hpp"

#include "billing/tax/allocation.hpp"

namespace tuos {
namespace {

ByName<Money> sales_of(const PeriodResult& settled, const Lines& lines) {
  ByName<HourlyNets> nets;
  for (const DayResult& day : settled.days) {
    for (const auto& [account, net] : day.nets) nets[account] += net;
  }
  ByName<Money> trading;
  for (const auto& [key, line] : lines) {
    if (is_trading(key.charge)) trading[key.account] += line.amount;
  }
  ByName<Money> sales;
  for (const auto& [account, net] : nets) sales[account] = net.sales();
  // Rounding can leave a stray centavo of purchases with the wrong sign. It joins the sales.
  for (const auto& [account, amount] : trading) sales[account] = std::max(sales[account], amount);
  std::erase_if(sales, [](const auto& entry) { return entry.second.zero(); });
  return sales;
}

Lines fee_vat(const Lines& lines, Percent rate) {
  Lines taxes;
  for (const auto& [key, line] : lines) {
    if (key.charge != Charge::market_fee || key.account == operator_account) continue;
    const Money vat = percent_of(line.amount, rate);
    add_line(taxes, {key.account, Charge::market_fee_vat}, {{}, vat});
    add_line(taxes, {operator_account, Charge::market_fee_vat}, {{}, -vat});
  }
  return taxes;
}

}  // namespace

Bill bill_of(const PeriodResult& settled, Period period, const Reference& reference) {
  Bill bill{.lines = close_lines(settled.amounts())};
  bill.sales = sales_of(settled, bill.lines);
  add_lines(bill.lines, Allocation(bill.lines, bill.sales, period, reference).tax_lines());
  add_lines(bill.lines, fee_vat(bill.lines, reference.rules.number<Percent>(Parameter::vat_rate, period.last_day())));
  return bill;
}

Bill billed_by(const std::vector<Run>& runs) {
  Bill billed;
  for (const Run& run : runs) {
    if (run.order.id.kind != RunKind::adjustment) billed = {};
    add_lines(billed.lines, run.lines());
    for (const Statement& statement : run.statements) billed.sales[statement.account] += statement.sales;
  }
  std::erase_if(billed.lines, [](const auto& line) { return line.first.charge == Charge::interest; });
  return billed;
}

const Run* final_of(const std::vector<Run>& runs) {
  const auto found =
      std::find_if(runs.begin(), runs.end(), [](const Run& run) { return run.order.id.kind == RunKind::final; });
  return found == runs.end() ? nullptr : &*found;
}

}  // namespace tuos
