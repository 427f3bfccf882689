#pragma once

#include <vector>

#include "domain/names.hpp"
#include "domain/units.hpp"

namespace tuos {

/// Shares `total` in proportion to `weights` by largest remainder, so that the shares add up to it exactly.
/// Ties go to the earlier entry: callers list their parties by name. Needs weights >= 0, not all zero.
std::vector<Wide> apportion(Wide total, const std::vector<Wide>& weights);

/// The same by name, or any other key. Nothing is shared if the total is zero.
template <class Key, class Weight, class Order>
std::map<Key, Money, Order> share_out(Money total, const std::map<Key, Weight, Order>& weights) {
  std::map<Key, Money, Order> shares;
  if (total.zero()) return shares;
  std::vector<Wide> sizes;
  for (const auto& entry : weights) sizes.push_back(entry.second.units);
  auto name = weights.begin();
  for (const Wide share : apportion(total.units, sizes)) shares[name++->first] = {narrow(share)};
  return shares;
}

template <class Key, class Number, class Order>
Number total_of(const std::map<Key, Number, Order>& amounts) {
  Number total;
  for (const auto& entry : amounts) total += entry.second;
  return total;
}

/// A fraction of each amount. The positive ones are rounded once together and shared by size, as are the negative ones,
/// so the parts add up to zero if the amounts do.
template <class Key, class Order>
std::map<Key, Money, Order> part_of(const std::map<Key, Money, Order>& amounts, Wide numerator, Wide denominator) {
  std::map<Key, Money, Order> parts;
  for (const int side : {1, -1}) {
    std::map<Key, Money, Order> sizes;
    for (const auto& [key, amount] : amounts) sizes[key] = std::max(side > 0 ? amount : -amount, Money{});
    const Money whole{narrow(side * scale_half_even(total_of(sizes).units, numerator, denominator))};
    for (const auto& [key, share] : share_out(whole, sizes)) parts[key] += share;
  }
  return parts;
}

}  // namespace tuos
