#include "billing/tax/allocation.hpp"

#include "billing/tax/controlled_rounding.hpp"

namespace tuos {

void Trade::add(const Trade& other, int sign) {
  for (const auto part : {&Trade::vatable, &Trade::free_of_vat, &Trade::vat, &Trade::withholding_tax}) {
    this->*part += sign < 0 ? -(other.*part) : other.*part;
  }
}

Allocation::Allocation(const Lines& lines, const ByName<Money>& sales, Period period, const Reference& reference)
    : vat_rate_(reference.rules.number<Percent>(Parameter::vat_rate, period.last_day())),
      withholding_rate_(reference.rules.number<Percent>(Parameter::withholding_rate, period.last_day())) {
  ByName<Money> bought = sales;
  for (const auto& [key, line] : lines) {
    if (is_trading(key.charge)) bought[key.account] -= line.amount;
  }
  const auto tags_of = [&](const std::string& id) {
    const Account untaxed{.id = id, .tax_holiday = true, .non_vatable = true, .zero_rated = true};
    return id == operator_account ? untaxed
                                  : reference.parties.account(id, period.last_day()).value_or(Account{.id = id});
  };
  const auto list = [&](const ByName<Money>& amounts, std::vector<Account>& accounts) {
    std::vector<Money> totals;
    for (const auto& [id, amount] : amounts) {
      if (amount.zero()) continue;
      accounts.push_back(tags_of(id));
      totals.push_back(amount);
    }
    return totals;
  };
  cells_ = round_table(list(bought, buyers_), list(sales, sellers_));
}

Trade Allocation::trade(std::size_t buyer, std::size_t seller) const {
  const Money amount = cells_[buyer * sellers_.size() + seller];
  Trade result;
  if (sellers_[seller].non_vatable || buyers_[buyer].zero_rated) {
    result.free_of_vat = amount;
  } else {
    result.vatable = amount;
    result.vat = percent_of(amount, vat_rate_);
  }
  if (buyers_[buyer].withholding_agent && !sellers_[seller].tax_holiday)
    result.withholding_tax = -percent_of(amount, withholding_rate_);
  return result;
}

Lines Allocation::tax_lines() const {
  Lines lines;
  const auto add = [&](const Account& account, const Trade& sum) {
    add_line(lines, {account.id, Charge::vat}, {{}, sum.vat});
    add_line(lines, {account.id, Charge::withholding_tax}, {{}, sum.withholding_tax});
  };
  std::vector<Trade> sold(sellers_.size());
  for (std::size_t buyer = 0; buyer < buyers_.size(); ++buyer) {
    Trade bought;
    for (std::size_t seller = 0; seller < sellers_.size(); ++seller) {
      const Trade pair = trade(buyer, seller);
      sold[seller].add(pair, 1);
      bought.add(pair, -1);
    }
    add(buyers_[buyer], bought);
  }
  for (std::size_t seller = 0; seller < sellers_.size(); ++seller) add(sellers_[seller], sold[seller]);
  return lines;
}

ByName<Trades> Allocation::trades_of(const std::string& account) const {
  const auto index_in = [&](const std::vector<Account>& accounts) {
    const auto is_own = [&](const Account& each) { return each.id == account; };
    return static_cast<std::size_t>(std::find_if(accounts.begin(), accounts.end(), is_own) - accounts.begin());
  };
  ByName<Trades> all;
  if (const std::size_t seller = index_in(sellers_); seller < sellers_.size()) {
    for (std::size_t buyer = 0; buyer < buyers_.size(); ++buyer)
      all[buyers_[buyer].id].sales.add(trade(buyer, seller), 1);
  }
  if (const std::size_t buyer = index_in(buyers_); buyer < buyers_.size()) {
    for (std::size_t seller = 0; seller < sellers_.size(); ++seller)
      all[sellers_[seller].id].purchases.add(trade(buyer, seller), -1);
  }
  return all;
}

}  // namespace tuos
