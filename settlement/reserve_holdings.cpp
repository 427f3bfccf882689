#include "settlement/reserve_holdings.hpp"

namespace tuos {

std::vector<ReserveHolding> reserve_holdings(MarketDay& market) {
  std::vector<ReserveHolding> holdings;
  for (const auto& [key, schedule] : market.inputs.reserve_schedules) {
    const auto& [id, category] = key;
    const NodeDay* at = market.node(id);
    if (at == nullptr || !at->node.region) {
      market.note(at == nullptr ? Missing::owner : Missing::region, id, schedule.slots);
      continue;
    }
    const auto* prices = find_in(market.inputs.reserve_prices, std::pair(*at->node.region, category));
    const SlotSet unpriced = prices == nullptr ? schedule.slots : schedule.slots & ~prices->slots;
    market.note(Missing::reserve_price, name_of(*at->node.region) + " " + name_of(category), unpriced);
    if (unpriced.none()) holdings.push_back({at, category, &schedule, prices});
  }
  return holdings;
}

}  // namespace tuos
