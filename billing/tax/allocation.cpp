#include "billing/tax/allocation.hpp"

#include <unordered_map>

namespace tuos {

void Trade::add(const Trade& other, int sign) {
  for (const auto part : {&Trade::vatable, &Trade::zero_rated, &Trade::ecozone, &Trade::vat, &Trade::withholding_tax}) {
    this->*part += sign < 0 ? -(other.*part) : other.*part;
  }
}

void Trades::add(const Trades& other, int sign) {
  sales.add(other.sales, sign);
  purchases.add(other.purchases, sign);
}

Trades total_of(const ByParty<Trades>& trades) {
  Trades total;
  for (const auto& [counterparty, each] : trades) total.add(each, 1);
  return total;
}

TaxRates::TaxRates(Period period, const Reference& reference, Money Trade::* class_of_non_vatable)
    : parties_(&reference.parties),
      day_(period.last_day()),
      vat_rate_(reference.rules.number<Percent>(Parameter::vat_rate, day_)),
      withholding_rate_(reference.rules.number<Percent>(Parameter::withholding_rate, day_)),
      class_of_non_vatable_(class_of_non_vatable) {}

TaxedParty TaxRates::taxed(const Party& party, const Account& tags) const {
  if (party.account == operator_account) return {party, {.tax_holiday = true, .non_vatable = true, .zero_rated = true}};
  const WithholdingRates* own = in_force_on(value_in(parties_->withholding, party.member), day_);
  return {party, tags, own != nullptr ? *own : WithholdingRates{}};
}

Allocation::Allocation(const Trading& trading, Period period, const Reference& reference)
    : period_(period), rates_(period, reference, trading.class_of_non_vatable) {
  const auto taxed = [&](const Party& party) {
    return rates_.taxed(party, reference.parties.account_of(party, period.range()).value_or(Account{}));
  };
  const auto list = [&](const ByParty<Money>& amounts, std::vector<TaxedParty>& parties) {
    std::vector<Money> totals;
    for (const auto& [party, amount] : amounts) {
      if (amount.zero()) continue;
      parties.push_back(taxed(party));
      totals.push_back(amount);
    }
    return totals;
  };
  cells_ = {list(trading.purchases, buyers_), list(trading.sales, sellers_)};
  for (const Trading::Pair& pair : trading.pairs)
    pairs_.push_back({taxed(pair.buyer), taxed(pair.seller), pair.amount});
}

void Allocation::add(Allocation other, int sign) {
  other.sign_ = sign;
  added_.push_back(std::move(other));
}

DateRange Allocation::days() const {
  DateRange all = period_.range();
  for (const Allocation& other : added_) all.from = std::min(all.from, other.days().from);
  return all;
}

Trade TaxRates::trade(const TaxedParty& buyer, const TaxedParty& seller, Money amount) const {
  Trade result;
  if (seller.tags.non_vatable) {
    result.*class_of_non_vatable_ = amount;
  } else if (buyer.tags.zero_rated) {
    result.ecozone = amount;
  } else {
    result.vatable = amount;
    result.vat = percent_of(amount, vat_rate_);
  }
  if (buyer.tags.withholding_agent && !seller.tags.tax_holiday)
    result.withholding_tax =
        -percent_of(amount, seller.rates.withheld.value_or(buyer.rates.withholds.value_or(withholding_rate_)));
  return result;
}

Trade Allocation::pooled_trade(std::size_t buyer, std::size_t seller) const {
  return rates_.trade(buyers_[buyer], sellers_[seller], cells_.at(buyer, seller));
}

Lines Allocation::tax_lines() const {
  Lines lines;
  const auto take = [&](const TaxedParty& taxed, const Trade& sales, int sign) {
    Trade own;
    own.add(sales, sign);
    add_line(lines, {taxed.party, Charge::vat}, {{}, own.vat});
    add_line(lines, {taxed.party, Charge::withholding_tax}, {{}, own.withholding_tax});
  };
  std::vector<Trade> sold(sellers_.size());
  for (std::size_t buyer = 0; buyer < buyers_.size(); ++buyer) {
    Trade bought;
    for (std::size_t seller = 0; seller < sellers_.size(); ++seller) {
      const Trade pair = pooled_trade(buyer, seller);
      sold[seller].add(pair, 1);
      bought.add(pair, 1);
    }
    take(buyers_[buyer], bought, -1);
  }
  for (std::size_t seller = 0; seller < sellers_.size(); ++seller) take(sellers_[seller], sold[seller], 1);
  for (const auto& [buyer, seller, amount] : pairs_) {
    take(seller, rates_.trade(buyer, seller, amount), 1);
    take(buyer, rates_.trade(buyer, seller, amount), -1);
  }
  for (const Allocation& other : added_)
    add_lines(lines, other.sign_ < 0 ? difference({}, other.tax_lines()) : other.tax_lines());
  return lines;
}

ByParty<ByParty<Trades>> Allocation::trades_of(const std::string& account) const {
  ByParty<ByParty<Trades>> all;
  for (std::size_t seller = 0; seller < sellers_.size() && !buyers_.empty(); ++seller) {
    if (sellers_[seller].party.account != account) continue;
    ByParty<Trades>& own = all[sellers_[seller].party];
    for (std::size_t buyer = 0; buyer < buyers_.size(); ++buyer)
      entry_in(own, buyers_[buyer].party).sales.add(pooled_trade(buyer, seller), 1);
  }
  for (std::size_t buyer = 0; buyer < buyers_.size() && !sellers_.empty(); ++buyer) {
    if (buyers_[buyer].party.account != account) continue;
    ByParty<Trades>& own = all[buyers_[buyer].party];
    auto at = own.begin();
    for (std::size_t seller = 0; seller < sellers_.size(); ++seller) {
      at = own.try_emplace(at, sellers_[seller].party);
      at++->second.purchases.add(pooled_trade(buyer, seller), -1);
    }
  }
  for (const auto& [buyer, seller, amount] : pairs_) {
    if (seller.party.account == account)
      all[seller.party][buyer.party].sales.add(rates_.trade(buyer, seller, amount), 1);
    if (buyer.party.account == account)
      all[buyer.party][seller.party].purchases.add(rates_.trade(buyer, seller, amount), -1);
  }
  for (const Allocation& other : added_) {
    for (const auto& [own, trades] : other.trades_of(account)) {
      for (const auto& [counterparty, each] : trades) all[own][counterparty].add(each, other.sign_);
    }
  }
  return all;
}

std::set<BuyerAndSeller> Allocation::pairs_of(const std::string& member) const {
  std::set<BuyerAndSeller> all;
  const auto is_asked = [&](const TaxedParty& each) { return member.empty() || each.party.member == member; };
  std::vector<TaxedParty> asked_sellers;
  std::ranges::copy_if(sellers_, std::back_inserter(asked_sellers), is_asked);
  for (const TaxedParty& buyer : buyers_) {
    for (const TaxedParty& seller : is_asked(buyer) ? sellers_ : asked_sellers)
      all.emplace_hint(all.end(), buyer.party.member, seller.party.member);
  }
  for (const auto& [buyer, seller, amount] : pairs_) {
    if (is_asked(buyer) || is_asked(seller)) all.emplace(buyer.party.member, seller.party.member);
  }
  for (const Allocation& other : added_) all.merge(other.pairs_of(member));
  return all;
}

std::map<BuyerAndSeller, Money> Allocation::withheld(const std::set<BuyerAndSeller>& asked) const {
  const auto by_member = [](const std::vector<TaxedParty>& parties) {
    std::unordered_map<std::string, std::vector<std::size_t>> indexes;
    for (std::size_t i = 0; i < parties.size(); ++i) indexes[parties[i].party.member].push_back(i);
    return indexes;
  };
  const auto buying = by_member(buyers_);
  const auto selling = by_member(sellers_);
  std::map<BuyerAndSeller, Money> all;
  for (const BuyerAndSeller& members : asked) {
    Money& sum = entry_in(all, members);
    for (const std::size_t buyer : value_in(buying, members.first)) {
      for (const std::size_t seller : value_in(selling, members.second))
        sum -= pooled_trade(buyer, seller).withholding_tax;
    }
  }
  for (const auto& [buyer, seller, amount] : pairs_) {
    if (const auto found = all.find({buyer.party.member, seller.party.member}); found != all.end())
      found->second -= rates_.trade(buyer, seller, amount).withholding_tax;
  }
  for (const Allocation& other : added_) {
    for (const auto& [members, tax] : other.withheld(asked)) all[members] += other.sign_ < 0 ? -tax : tax;
  }
  std::erase_if(all, [](const auto& entry) { return entry.second.zero(); });
  return all;
}

}  // namespace tuos
