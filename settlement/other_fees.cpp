#include "settlement/rules.hpp"

namespace tuos {
namespace {

const Rule& other_fees_rule = declare_rule({.charge = Charge::market_fee,
                                            .name = "other-fees",
                                            .clause = "WESM Rules 2.10.4, on assumed bases",
                                            .formula = "-{rate} x {units}",
                                            .labels = {"fee"},
                                            .figures = {"units", "rate"},
                                            .timeless = true});

/// What an account is charged for on a day. A count is kept as a quantity, so that one formula serves.
using FeeUnits = std::map<Parameter, Energy>;

}  // namespace

void post_other_fees(MarketDay& market, DayBook& book) {
  using enum Parameter;
  const Reference& reference = market.setup.reference;
  std::map<Parameter, Price> rates;
  for (const Parameter fee : {registration_fee, metering_fee_per_day, billing_fee_per_day, administration_fee_per_mwh,
                              governance_fee_per_mwh}) {
    if (const auto rate = reference.rules.number<Price>(fee, market.day); !rate.zero()) rates[fee] = rate;
  }
  if (rates.empty()) return;
  const Energy one{narrow(Energy::one)};
  const bool new_year = market.day.month() == 1 && market.day.day_of_month() == 1;
  std::set<std::string> registered;
  for (const Account& each : new_year ? std::vector<Account>() : reference.parties.accounts(market.day - 1))
    registered.insert(each.member);
  ByName<AccountIndex> joining;  // By member: the first of its accounts that has a node.
  std::map<AccountIndex, FeeUnits> accounts;
  for (const NodeDay& at : market.nodes) {
    const auto account = reference.parties.account(at.node.account, market.day);
    if (!account) continue;
    FeeUnits& units = accounts[at.account];
    if (!registered.contains(account->member)) {
      AccountIndex& first = joining.try_emplace(account->member, at.account).first->second;
      if (account->id < market.accounts[first]) first = at.account;
    }
    if (!at.node.unmetered) units[metering_fee_per_day] += one;
    units[billing_fee_per_day] = one;
    for (const Energy quantity : at.quantity) units[administration_fee_per_mwh] += std::max(quantity, -quantity);
    units[governance_fee_per_mwh] = units[administration_fee_per_mwh];
  }
  for (const auto& entry : joining) accounts[entry.second][registration_fee] = one;
  for (const auto& [account, units] : accounts) {
    for (const auto& [fee, rate] : rates) {
      if (const Energy count = value_in(units, fee); !count.zero())
        book.post_once(other_fees_rule, account, -rate * count, {{name_of(fee), count.text(), rate.text()}});
    }
  }
}

}  // namespace tuos
