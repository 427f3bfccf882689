#include "domain/apportion.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace tuos {

std::vector<Wide> apportion(Wide total, const std::vector<Wide>& weights) {
  const Wide all_weights = std::accumulate(weights.begin(), weights.end(), Wide{0});
  if (all_weights <= 0) throw std::logic_error("apportion needs a positive weight");

  std::vector<Wide> shares;
  std::vector<Wide> remainders;
  Wide left = magnitude(total);
  for (const Wide weight : weights) {
    const Quotient share = multiply_divide(magnitude(total), weight, all_weights);
    shares.push_back(share.whole);
    remainders.push_back(share.remainder);
    left -= share.whole;
  }
  std::vector<std::size_t> order(weights.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return remainders[a] > remainders[b]; });
  for (std::size_t i = 0; left > 0; ++i, --left) ++shares[order[i]];
  if (total < 0) {
    for (Wide& share : shares) share = -share;
  }
  return shares;
}

}  // namespace tuos
