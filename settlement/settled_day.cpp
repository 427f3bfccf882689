#include "settlement/settled_day.hpp"

#include "settlement/energy.hpp"
#include "settlement/market_fee.hpp"
#include "settlement/surplus.hpp"

namespace tuos {

SettledDay::SettledDay(DayInputs inputs, const Reference& reference, Quantities quantities)
    : market_(std::move(inputs), reference.parties, quantities), book_(market_) {
  const auto stops = [](const Gap& gap) { return gap.what != Missing::reading; };
  if (std::any_of(market_.gaps.begin(), market_.gaps.end(), stops)) return;

  const Date day = market_.inputs.day;
  post_energy(market_, book_);
  post_contracts(market_, book_);
  surplus_ = post_surplus(market_, reference.rules.choice<SurplusMethod>(Parameter::surplus_method, day), book_);
  post_market_fee(market_, reference.rules.number<Price>(Parameter::market_fee_per_mwh, day), book_);
}

const std::vector<Posting>& SettledDay::postings(std::string_view account) const {
  static const std::vector<Posting> none;
  const auto found = std::find(market_.accounts.begin(), market_.accounts.end(), account);
  return found == market_.accounts.end() ? none : book_.postings(found - market_.accounts.begin());
}

DayResult SettledDay::result() const {
  return {.day = market_.inputs.day,
          .amounts = book_.amounts(),
          .surplus = surplus_,
          .gaps = market_.gaps,
          .unregistered = market_.unregistered,
          .provisional_prices = market_.prices.provisional_count(),
          .traded = !market_.nodes.empty() || !market_.contracts.empty()};
}

}  // namespace tuos
