#pragma once

#include <functional>
#include <optional>

#include "settlement/price_board.hpp"

namespace tuos {

struct PricedNode {
  std::string_view node;
  Region region = Region::luzon;
  PriceFlag flag = PriceFlag::ok;
  Price price;
  Price marginal;
  Price components;  ///< Their sum.
  Power schedule;
};

/// One interval of a price board, which must outlive it.
struct PricedInterval {
  PricedInterval(const PriceBoard& prices, int slot);

  /// The generators' price in each region that has substituted prices: the one that most of its generators have. The
  /// operator takes it from a dispatch without network limits, which is not published.
  std::map<Region, Price> substitute_prices() const;

  /// What customers pay if they bear all that generators get, and so the losses. Empty if no load is scheduled.
  std::optional<Price> grossed_up(const std::function<Price(const PricedNode& generator)>& price_of) const;

  std::vector<PricedNode> nodes;  ///< In order of name.
};

/// The price that is listed most often. Of several, the nearest to `likely`. Empty if none is listed.
std::optional<Price> commonest(const std::vector<Price>& prices, Price likely);

}  // namespace tuos
