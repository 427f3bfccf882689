#pragma once

#include "tools/dispatch/network.hpp"

namespace tuos {

struct BusPrice {
  Price price;
  Price smp;
  Price loss;
  Price congestion;

  bool operator==(const BusPrice&) const = default;
};

/// Splits each bus's price into parts that add up to it exactly. `shadows` are what one more MW of forward flow on each
/// path would save, were it not for its limits. `loads` weigh the buses.
std::vector<BusPrice> price_components(const Network& network, const std::vector<double>& prices,
                                       const std::vector<double>& shadows, const std::vector<double>& loads);

}  // namespace tuos
