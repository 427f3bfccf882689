#include "settlement/load_weighted_price.hpp"

namespace tuos {

Curve<std::optional<Price>> load_weighted_price(const PriceBoard& prices, std::optional<Region> region) {
  Curve<Wide> cost{};
  Curve<Wide> load{};
  for (const auto& entry : prices.curves()) {
    const PriceCurve& curve = *entry.second;
    if (region && curve.region != *region) continue;
    for_each_slot(curve.slots, [&](int slot) {
      if (!curve.schedule[slot].negative()) return;
      cost[slot] += static_cast<Wide>(curve.price[slot].units) * curve.schedule[slot].units;
      load[slot] += curve.schedule[slot].units;
    });
  }
  Curve<std::optional<Price>> average;
  for (int slot = 0; slot < slots_per_day; ++slot) {
    if (load[slot] != 0) average[slot] = Price{narrow(divide_half_even(cost[slot], load[slot]))};
  }
  return average;
}

}  // namespace tuos
