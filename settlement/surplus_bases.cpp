#include "settlement/surplus_bases.hpp"

#include <unordered_set>

#include "domain/platform/prefetch.hpp"
#include "domain/platform/processor.hpp"

// These loops touch every value of the month, so they add raw units: the limits on input rule out overflow.

namespace tuos {
namespace {

/// The range of the prices and any flags among some curves, by slot.
struct Survey {
  Survey() {
    for (Curve<std::int64_t>* each : {&marginal, &loss, &congestion}) each->fill(4 * largest_price.units);
    highest_congestion.fill(-4 * largest_price.units);
  }

  void see(const PriceCurve& curve) {
    const bool seen = last != nullptr && curve.marginal.shares_with(last->marginal) &&
                      curve.congestion.shares_with(last->congestion) && curve.slots == last->slots;
    last = &curve;
    vectorised([&, its_marginal = curve.marginal.values().data(), its_congestion = curve.congestion.values().data()] {
      for_each_slot(curve.slots, [&](int slot) { loss[slot] = std::min(loss[slot], +curve.loss[slot].units); });
      for_each_slot(curve.slots, [&](int slot) { flagged[slot] |= curve.flag[slot] != PriceFlag::ok ? 1 : 0; });
      if (seen) return;
      for_each_slot(curve.slots, [&](int slot) {
        const std::int64_t both = its_marginal[slot].units + its_congestion[slot].units;
        marginal[slot] = std::min(marginal[slot], +its_marginal[slot].units);
        congestion[slot] = std::min(congestion[slot], both);
        highest_congestion[slot] = std::max(highest_congestion[slot], both);
      });
    });
  }

  const PriceCurve* last = nullptr;
  Curve<std::int64_t> marginal;
  Curve<std::int64_t> loss;
  Curve<std::int64_t> congestion;
  Curve<std::int64_t> highest_congestion;
  Curve<std::uint8_t> flagged{};
};

struct Congestion {
  /// Elsewhere this curve's component is zero, as is the lowest.
  SlotSet slots_for(const PriceCurve& prices) const { return slots | ~prices.slots; }

  Curve<Price> lowest_marginal;
  SlotSet slots;  ///< Where any priced node has a congestion component. In most of a day none has.
};

/// Also finds the lowest components and the flags.
Congestion survey_prices(const MarketDay& market, SettlementRegion region, SurplusBases& bases) {
  Survey survey;
  std::unordered_set<const PriceCurve*> seen(market.prices.curves().size());
  for (const auto& [node, curve] : market.prices.curves()) {
    if (market.separate_mindanao && market.settlement_region(market.region_of(node)) != region) continue;
    if (seen.insert(curve).second) survey.see(*curve);
  }
  Congestion found;
  for (int slot = 0; slot < slots_per_day; ++slot) {
    const std::int64_t marginal = survey.marginal[slot];
    found.lowest_marginal[slot] = {marginal};
    found.slots[slot] = survey.congestion[slot] != marginal || survey.highest_congestion[slot] != marginal;
    bases.lowest.loss[slot] = {survey.loss[slot]};
    bases.lowest.congestion[slot] = {survey.congestion[slot]};
    bases.all_flagged_ok[slot] = survey.flagged[slot] == 0;
  }
  return found;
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

void prefetch_holdings(const Holdings& holdings) {
  for (const NodeDay* node : holdings.nodes) prefetch_all(node->quantity, node->prices->price, node->prices->loss);
  for (const auto* side : {&holdings.sold, &holdings.bought}) {
    for (const ContractDay* contract : *side) prefetch_all(*contract->declared, contract->prices->loss);
  }
}

/// What `quantity` earns from a component, measured from the lowest.
template <Part part>
Wide earned(const SurplusBases& bases, const PriceCurve& prices, int slot, Energy quantity) {
  const std::int64_t component =
      part == Part::loss ? prices.loss[slot].units : prices.marginal[slot].units + prices.congestion[slot].units;
  return (Price{component - bases.lowest[part][slot].units} * quantity).units;
}

void add_node(const NodeDay& at, std::span<const Energy, slots_per_day> traded, const Congestion& congestion,
              SurplusBases& bases, SurplusBases::Sums& account) {
  const PriceCurve& prices = *at.prices;
  for (int slot = 0; slot < slots_per_day; ++slot) {
    bases.surplus.loss[slot].units -= (prices.price[slot] * traded[slot]).units;
    account.paid.loss[slot].units -= earned<Part::loss>(bases, prices, slot, at.quantity[slot]);
  }
  for_each_slot(congestion.slots_for(prices), [&](int slot) {
    const Price component{prices.marginal[slot].units + prices.congestion[slot].units -
                          congestion.lowest_marginal[slot].units};
    const Wide amount = (component * traded[slot]).units;
    bases.surplus.congestion[slot].units -= amount;
    bases.surplus.loss[slot].units += amount;
    account.paid.congestion[slot].units -= earned<Part::congestion>(bases, prices, slot, at.quantity[slot]);
  });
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
void add_contract(const ContractDay& contract, const Congestion& congestion, const SurplusBases& bases,
                  ByPart<Curve<Exact>>& paid) {
  const PriceCurve& prices = *contract.prices;
  const ContractCurve& declared = *contract.declared;
  for_each_slot(declared.slots, [&](int slot) {
    paid.loss[slot].units += sign * earned<Part::loss>(bases, prices, slot, declared.value[slot]);
  });
  for_each_slot(declared.slots & congestion.slots_for(prices), [&](int slot) {
    paid.congestion[slot].units += sign * earned<Part::congestion>(bases, prices, slot, declared.value[slot]);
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
  const Congestion congestion = survey_prices(market, region, *this);
  for (int slot = 0; slot < slots_per_day; ++slot) surplus.loss[slot] = -beside_energy[slot];
  accounts.reserve(market.accounts.size());
  // Account by account, so that each one's curves are finished while they are in the processor's cache.
  for_each_ahead(holdings_in(market, region), prefetch_holdings, [&](const Holdings& holdings) {
    Sums account;
    for (const NodeDay* node : holdings.nodes) {
      if (quantities == Quantities::metered) add_node(*node, node->quantity, congestion, *this, account);
      if (quantities == Quantities::schedule) add_node(*node, scheduled_energy(*node), congestion, *this, account);
    }
    for (const ContractDay* contract : holdings.sold) add_contract<1>(*contract, congestion, *this, account.paid);
    for (const ContractDay* contract : holdings.bought) add_contract<-1>(*contract, congestion, *this, account.paid);
    close_account(account, *this);
  });
}

}  // namespace tuos
