#pragma once

#include <optional>

#include "settlement/price_board.hpp"

namespace tuos {

/// The load-weighted average price of a region, or of the system if none is given: prices weighted by schedule over
/// the nodes scheduled to withdraw, rounded to 4 decimals. Empty in an interval with no such node.
Curve<std::optional<Price>> load_weighted_price(const PriceBoard& prices, std::optional<Region> region);

}  // namespace tuos
