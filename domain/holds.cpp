#include "domain/holds.hpp"

namespace tuos {

void add_hold(HeldByOrder& all, const std::string& order, const Party& party, const OnHold& more, int sign) {
  const auto add = [sign](Money& sum, Money part) { sum += sign < 0 ? -part : part; };
  ByParty<OnHold>& parties = all[order];
  OnHold& own = parties[party];
  add(own.amount, more.amount);
  add(own.sales, more.sales);
  for (const auto& [payer, amount] : more.charged) add(own.charged[payer], amount);
  std::erase_if(own.charged, [](const auto& entry) { return entry.second.zero(); });
  if (own == OnHold{}) parties.erase(party);
  if (parties.empty()) all.erase(order);
}

void add_holds(HeldByOrder& all, const HeldByOrder& more, int sign) {
  for (const auto& [order, parties] : more) {
    for (const auto& [party, each] : parties) add_hold(all, order, party, each, sign);
  }
}

ByParty<Money> amounts_held(const ByParty<OnHold>& holds) {
  ByParty<Money> amounts;
  for (const auto& [party, each] : holds) {
    if (!each.amount.zero()) amounts[party] = each.amount;
  }
  return amounts;
}

}  // namespace tuos
