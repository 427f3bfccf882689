#include "settlement/surplus_bases.hpp"
#include "domain/processor.hpp"

#include <unordered_set>

// These loops touch every value of the month, so they add raw units: the limits on input rule out overflow.

namespace tuos {
namespace {

/// The lowest prices and any flags among some curves, by slot.
struct Survey {
  Survey() {
    for (Curve<std::int64_t>* each : {&marginal, &loss, &congestion}) each->fill(4 * largest_price.units);
  }

  void see(const PriceCurve& curve) {
    vectorised([&] {
      for_each_slot(curve.slots, [&](int slot) {
        marginal[slot] = std::min(marginal[slot], +curve.marginal[slot].units);
        loss[slot] = std::min(loss[slot], +curve.loss[slot].units);
        congestion[slot] = std::min(congestion[slot], curve.marginal[slot].units + curve.congestion[slot].units);
      });
      for_each_slot(curve.slots, [&](int slot) { flagged[slot] |= curve.flag[slot] != PriceFlag::ok ? 1 : 0; });
    });
  }

  Curve<std::int64_t> marginal;
  Curve<std::int64_t> loss;
  Curve<std::int64_t> congestion;
  Curve<std::uint8_t> flagged{};
};

/// Finds the lowest components and the flags, and returns the lowest system marginal price.
Curve<Price> survey_prices(const MarketDay& market, SettlementRegion region, SurplusBases& bases) {
  Survey survey;
  std::unordered_set<const PriceCurve*> seen(market.prices.curves().size());
  for (const auto& [node, curve] : market.prices.curves()) {
    if (market.separate_mindanao && market.settlement_region(market.region_of(node)) != region) continue;
    if (seen.insert(curve).second) survey.see(*curve);
  }
  Curve<Price> lowest_marginal;
  for (int slot = 0; slot < slots_per_day; ++slot) {
    lowest_marginal[slot] = {survey.marginal[slot]};
    bases.lowest.loss[slot] = {survey.loss[slot]};
    bases.lowest.congestion[slot] = {survey.congestion[slot]};
    bases.all_flagged_ok[slot] = survey.flagged[slot] == 0;
  }
  return lowest_marginal;
}

Curve<Energy> scheduled_energy(const NodeDay& at) {
  Curve<Energy> energy;
  for_each_slot(at.published->slots,
                [&](int slot) { energy[slot] = energy_of_interval(at.published->schedule[slot]); });
  return energy;
}

/// What one account has in the region.
struct Holdings {
  std::vector<const NodeDay*> nodes;
  std::vector<const ContractDay*> sold;
  std::vector<const ContractDay*> bought;
};

std::vector<Holdings> holdings_in(const MarketDay& market, SettlementRegion region) {
  std::vector<Holdings> all(market.accounts.size());
  for (const NodeDay& node : market.nodes) {
    if (market.settlement_region(node.node.region) == region) all[node.account].nodes.push_back(&node);
  }
  for (const ContractDay& contract : market.contracts) {
    if (contract.region != region) continue;
    all[contract.seller].sold.push_back(&contract);
    all[contract.buyer].bought.push_back(&contract);
  }
  return all;
}

/// What `quantity` earns from each component, measured from the lowest.
ByPart<Wide> earned(const SurplusBases& bases, const PriceCurve& prices, int slot, Energy quantity) {
  const Price loss{prices.loss[slot].units - bases.lowest.loss[slot].units};
  const Price congestion{prices.marginal[slot].units + prices.congestion[slot].units -
                         bases.lowest.congestion[slot].units};
  return {(loss * quantity).units, (congestion * quantity).units};
}

void add_node(const NodeDay& at, std::span<const Energy, slots_per_day> traded, const Curve<Price>& lowest_marginal,
              SurplusBases& bases, SurplusBases::Sums& account) {
  const PriceCurve& prices = *at.prices;
  for (int slot = 0; slot < slots_per_day; ++slot) {
    const Price congestion{prices.marginal[slot].units + prices.congestion[slot].units - lowest_marginal[slot].units};
    const Price rest{prices.price[slot].units - congestion.units};
    const Energy quantity = traded[slot];
    const ByPart<Wide> amount = earned(bases, prices, slot, at.quantity[slot]);
    bases.surplus.congestion[slot].units -= (congestion * quantity).units;
    bases.surplus.loss[slot].units -= (rest * quantity).units;
    account.paid.loss[slot].units -= amount.loss;
    account.paid.congestion[slot].units -= amount.congestion;
  }
  const std::int64_t all_bits = vectorised([&] {
    std::int64_t bits = 0;
    for (int slot = 0; slot < slots_per_day; ++slot)
      bits |= account.withdrawal[slot].units -= std::min<std::int64_t>(+at.quantity[slot].units, 0);
    return bits;
  });
  // Thousands of nodes at the limit could overflow an account's sum.
  if (all_bits >> 62 != 0) refuse_overflow();
}

/// `sign` is 1 for the seller, and -1 for the buyer.
template <int sign>
void add_contract(const ContractDay& contract, const SurplusBases& bases, ByPart<Curve<Exact>>& paid) {
  const PriceCurve& prices = *contract.prices;
  const ContractCurve& declared = *contract.declared;
  for_each_slot(declared.slots, [&](int slot) {
    const ByPart<Wide> amount = earned(bases, prices, slot, declared.value[slot]);
    paid.loss[slot].units += sign * amount.loss;
    paid.congestion[slot].units += sign * amount.congestion;
  });
}

void close_account(SurplusBases::Sums& account, SurplusBases& bases) {
  for (int slot = 0; slot < slots_per_day; ++slot) {
    for (const Part part : both_parts) {
      Wide& paid = account.paid[part][slot].units;
      paid &= ~(paid >> 127);  // Never below zero.
      bases.market_total.paid[part][slot].units += paid;
    }
    bases.market_total.withdrawal[slot] += account.withdrawal[slot];
  }
  bases.accounts.emplace_back(account);
}

}  // namespace

SurplusBases::SurplusBases(const MarketDay& market, SettlementRegion region, const Curve<Exact>& beside_energy,
                           Quantities quantities) {
  const Curve<Price> lowest_marginal = survey_prices(market, region, *this);
  for (int slot = 0; slot < slots_per_day; ++slot) surplus.loss[slot] = -beside_energy[slot];
  accounts.reserve(market.accounts.size());
  // Account by account, so that each one's curves are finished while they are in the processor's cache.
  for (const Holdings& holdings : holdings_in(market, region)) {
    Sums account;
    for (const NodeDay* node : holdings.nodes) {
      if (quantities == Quantities::metered) add_node(*node, node->quantity, lowest_marginal, *this, account);
      if (quantities == Quantities::schedule) add_node(*node, scheduled_energy(*node), lowest_marginal, *this, account);
    }
    for (const ContractDay* contract : holdings.sold) add_contract<1>(*contract, *this, account.paid);
    for (const ContractDay* contract : holdings.bought) add_contract<-1>(*contract, *this, account.paid);
    close_account(account, *this);
  }
}

}  // namespace tuos
