#include "settlement/priced_interval.hpp"

namespace tuos {

PricedInterval::PricedInterval(const PriceBoard& prices, int slot) {
  nodes.reserve(prices.curves().size());
  for (const auto& [name, curve] : prices.curves()) {
    if (!curve->slots[slot]) continue;
    nodes.push_back({.node = name,
                     .region = curve->region,
                     .flag = curve->flag[slot],
                     .price = curve->price[slot],
                     .marginal = curve->marginal[slot],
                     .components = curve->marginal[slot] + curve->loss[slot] + curve->congestion[slot],
                     .schedule = curve->schedule[slot]});
  }
}

std::map<Region, Price> PricedInterval::substitute_prices() const {
  std::map<Region, std::vector<Price>> listed;
  Wide paid = 0;
  Wide generation = 0;
  for (const PricedNode& at : nodes) {
    if (at.flag != PriceFlag::substituted) continue;
    if (at.schedule.negative()) paid -= Wide{at.price.units} * at.schedule.units;
    if (!at.schedule.positive()) continue;
    generation += at.schedule.units;
    listed[at.region].push_back(at.price);
  }
  std::map<Region, Price> found;
  if (generation == 0) return found;
  for (const auto& [region, prices] : listed) {
    const Wide implied = std::clamp<Wide>(paid / generation, -largest_price.units, largest_price.units);
    found[region] = commonest(prices, {narrow(implied)}).value();
  }
  return found;
}

std::optional<Price> PricedInterval::grossed_up(const std::function<Price(const PricedNode&)>& price_of) const {
  Wide earned = 0;
  Wide load = 0;
  for (const PricedNode& at : nodes) {
    if (at.schedule.positive()) earned += Wide{price_of(at).units} * at.schedule.units;
    if (at.schedule.negative()) load -= at.schedule.units;
  }
  return load == 0 ? std::nullopt : std::optional(Price{narrow(divide_half_even(earned, load))});
}

std::optional<Price> commonest(const std::vector<Price>& prices, Price likely) {
  std::map<Price, std::size_t> counts;
  for (const Price price : prices) ++counts[price];
  if (counts.empty()) return std::nullopt;
  const auto rank = [&](const auto& entry) {
    return std::pair(entry.second, -magnitude((entry.first - likely).units));
  };
  return std::ranges::max_element(counts, {}, rank)->first;
}

}  // namespace tuos
