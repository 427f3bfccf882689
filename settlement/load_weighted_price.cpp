#include "settlement/load_weighted_price.hpp"

#include "settlement/weighted_price.hpp"

namespace tuos {

Curve<std::optional<Price>> load_weighted_price(const PriceBoard& prices, std::optional<Region> region) {
  Curve<WeightedPrice> sums;
  for (const auto& entry : prices.curves()) {
    const PriceCurve& curve = *entry.second;
    if (region && curve.region != *region) continue;
    for_each_slot(curve.slots,
                  [&](int slot) { sums[slot].add(curve.price[slot], -std::min(curve.schedule[slot], Power{}).units); });
  }
  Curve<std::optional<Price>> average;
  for (int slot = 0; slot < slots_per_day; ++slot) {
    if (sums[slot].has_weight()) average[slot] = sums[slot].value();
  }
  return average;
}

}  // namespace tuos
