#include "settlement/surplus_bases.hpp"

#include <unordered_set>

// These loops touch every value of the month, so they add raw units: the limits on input rule out overflow.

namespace tuos {
namespace {

/// Finds the lowest components and the flags, and returns the lowest system marginal price.
Curve<Price> survey_prices(const MarketDay& market, SettlementRegion region, SurplusBases& bases) {
  const Price above_all{4 * largest_price.units};
  Curve<Price> lowest_marginal;
  lowest_marginal.fill(above_all);
  bases.lowest = {lowest_marginal, lowest_marginal};
  Curve<bool> flagged{};
  std::unordered_set<const PriceCurve*> seen;
  for (const auto& entry : market.prices.curves()) {
    if (market.separate_mindanao && market.settlement_region(market.region_of(entry.first)) != region) continue;
    const PriceCurve& curve = *entry.second;
    if (!seen.insert(&curve).second) continue;
    for_each_slot(curve.slots, [&](int slot) {
      const auto lower = [slot](Curve<Price>& lowest, std::int64_t units) {
        lowest[slot].units = std::min(lowest[slot].units, units);
      };
      lower(lowest_marginal, curve.marginal[slot].units);
      lower(bases.lowest.loss, curve.loss[slot].units);
      lower(bases.lowest.congestion, curve.marginal[slot].units + curve.congestion[slot].units);
      flagged[slot] |= curve.flag[slot] != PriceFlag::ok;
    });
  }
  for (int slot = 0; slot < slots_per_day; ++slot) bases.all_flagged_ok[slot] = !flagged[slot];
  return lowest_marginal;
}

/// What `quantity` earns from each component, measured from the lowest.
ByPart<Wide> earned(const SurplusBases& bases, const PriceCurve& prices, int slot, Energy quantity) {
  const Price loss{prices.loss[slot].units - bases.lowest.loss[slot].units};
  const Price congestion{prices.marginal[slot].units + prices.congestion[slot].units -
                         bases.lowest.congestion[slot].units};
  return {(loss * quantity).units, (congestion * quantity).units};
}

Curve<Energy> scheduled_energy(const NodeDay& at) {
  Curve<Energy> energy;
  for_each_slot(at.published->slots,
                [&](int slot) { energy[slot] = energy_of_interval(at.published->schedule[slot]); });
  return energy;
}

void add_node(const NodeDay& at, const Curve<Energy>& traded, const Curve<Price>& lowest_marginal,
              SurplusBases& bases) {
  SurplusBases::OfAccount& account = bases.accounts[at.account];
  const PriceCurve& prices = *at.prices;
  for (int slot = 0; slot < slots_per_day; ++slot) {
    const Energy quantity = at.quantity[slot];
    const Price congestion{prices.marginal[slot].units + prices.congestion[slot].units - lowest_marginal[slot].units};
    const Price rest{prices.price[slot].units - congestion.units};
    bases.surplus.congestion[slot].units -= (congestion * traded[slot]).units;
    bases.surplus.loss[slot].units -= (rest * traded[slot]).units;
    const ByPart<Wide> amount = earned(bases, prices, slot, quantity);
    account.paid.loss[slot].units -= amount.loss;
    account.paid.congestion[slot].units -= amount.congestion;
    account.withdrawal[slot] -= std::min(quantity, Energy{});
  }
}

void add_contract(const ContractDay& contract, SurplusBases& bases) {
  auto& seller = bases.accounts[contract.seller].paid;
  auto& buyer = bases.accounts[contract.buyer].paid;
  for_each_slot(contract.declared->slots, [&](int slot) {
    const ByPart<Wide> amount = earned(bases, *contract.prices, slot, contract.declared->value[slot]);
    seller.loss[slot].units += amount.loss;
    seller.congestion[slot].units += amount.congestion;
    buyer.loss[slot].units -= amount.loss;
    buyer.congestion[slot].units -= amount.congestion;
  });
}

}  // namespace

SurplusBases::SurplusBases(const MarketDay& market, SettlementRegion region, const Curve<Exact>& beside_energy,
                           Quantities quantities)
    : accounts(market.accounts.size()) {
  const Curve<Price> lowest_marginal = survey_prices(market, region, *this);
  for (int slot = 0; slot < slots_per_day; ++slot) surplus.loss[slot] = -beside_energy[slot];
  for (const NodeDay& node : market.nodes) {
    if (market.settlement_region(node.node.region) != region) continue;
    if (quantities == Quantities::metered) add_node(node, node.quantity, lowest_marginal, *this);
    if (quantities == Quantities::schedule) add_node(node, scheduled_energy(node), lowest_marginal, *this);
  }
  for (const ContractDay& contract : market.contracts) {
    if (contract.region == region) add_contract(contract, *this);
  }
  for (OfAccount& account : accounts) {
    for (int slot = 0; slot < slots_per_day; ++slot) {
      for (const Part part : both_parts) {
        Wide& paid = account.paid[part][slot].units;
        if (paid < 0) paid = 0;
        market_total.paid[part][slot].units += paid;
      }
      market_total.withdrawal[slot] += account.withdrawal[slot];
    }
  }
}

}  // namespace tuos
