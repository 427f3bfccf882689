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
  Curve<std::optional<Price>> curve;
  for (int slot = 0; slot < slots_per_day; ++slot) {
    const PricedInterval interval(prices, slot);
    const auto substitutes = average == Average::gwap ? interval.substitute_prices() : std::map<Region, Price>();
    WeightedPrice sum;
    for (const PricedNode& at : interval.nodes) {
      const Power weight = average == Average::gwap ? at.schedule : -at.schedule;
      if (!regions.contains(at.region) || !weight.positive()) continue;
      const Price* substitute = at.flag == PriceFlag::substituted ? find_in(substitutes, at.region) : nullptr;
      sum.add(substitute != nullptr ? *substitute : at.price, weight.units);
    }
    if (sum.has_weight()) curve[slot] = sum.value();
  }
  return curve;
}

}  // namespace tuos
