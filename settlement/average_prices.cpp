#include "settlement/average_prices.hpp"

#include "settlement/priced_interval.hpp"
#include "settlement/weighted_price.hpp"

namespace tuos {

Curve<std::optional<Price>> average_price(Average average, const PriceBoard& prices, std::optional<Region> region) {
  return average_price_over(average, prices,
                            region ? std::set{*region} : std::set{Region::luzon, Region::visayas, Region::mindanao});
}

Curve<std::optional<Price>> average_price_over(Average average, const PriceBoard& prices,
                                               const std::set<Region>& regions) {
  // A region's generators have a price of their own only where some price is substituted.
  SlotSet substituted;
  for (const auto& entry : prices.curves()) {
    const PriceCurve& at = *entry.second;
    for_each_slot(average == Average::gwap ? at.slots : SlotSet(), [&](int slot) {
      if (at.flag[slot] == PriceFlag::substituted) substituted.set(slot);
    });
  }
  Curve<std::map<Region, Price>> substitutes;
  for_each_slot(substituted, [&](int slot) { substitutes[slot] = PricedInterval(prices, slot).substitute_prices(); });
  Curve<WeightedPrice> sums;
  for (const auto& entry : prices.curves()) {
    const PriceCurve& at = *entry.second;
    for_each_slot(regions.contains(at.region) ? at.slots : SlotSet(), [&](int slot) {
      const Power weight = average == Average::gwap ? at.schedule[slot] : -at.schedule[slot];
      if (!weight.positive()) return;
      const Price* substitute =
          at.flag[slot] == PriceFlag::substituted ? find_in(substitutes[slot], at.region) : nullptr;
      sums[slot].add(substitute != nullptr ? *substitute : at.price[slot], weight.units);
    });
  }
  Curve<std::optional<Price>> curve;
  for (int slot = 0; slot < slots_per_day; ++slot) {
    if (sums[slot].has_weight()) curve[slot] = sums[slot].value();
  }
  return curve;
}

}  // namespace tuos
