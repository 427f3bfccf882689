#include "settlement/day_book.hpp"

namespace tuos {

void DayBook::add(AccountIndex account, const Billed<Exact>& sum, Posting posting) {
  if (account >= accounts_.size()) accounts_.resize(account + 1);
  accounts_[account].totals[posting.rule->charge] += sum;
  accounts_[account].postings.push_back(std::move(posting));
}

void DayBook::post_once(const Rule& rule, AccountIndex account, Money amount, const Working& working) {
  post(
      rule, account, SlotSet().set(0), [amount](int /*slot*/) { return Billed<Exact>{{}, exactly(amount)}; },
      [working](int /*slot*/) { return working; });
}

const std::vector<Posting>& DayBook::postings(AccountIndex account) const {
  static const std::vector<Posting> none;
  return account < accounts_.size() ? accounts_[account].postings : none;
}

Amounts DayBook::amounts(const MarketDay& market) const {
  Amounts all;
  for (AccountIndex account = 0; account < accounts_.size(); ++account) {
    for (const auto& [charge, total] : accounts_[account].totals)
      add_line(all, {market.accounts[account], charge}, total);
  }
  return all;
}

}  // namespace tuos
