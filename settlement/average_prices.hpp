#pragma once

#include <optional>

#include "domain/public_lists.hpp"
#include "settlement/price_board.hpp"

namespace tuos {

/// Prices weighted by the schedules of loads or of generators, in a region or else the whole system, as the operator
/// publishes them. Under substitution every generator counts at the generators' price. Empty where nothing is
/// scheduled.
Curve<std::optional<Price>> average_price(Average average, const PriceBoard& prices, std::optional<Region> region);
/// The same over some regions.
Curve<std::optional<Price>> average_price_over(Average average, const PriceBoard& prices,
                                               const std::set<Region>& regions);

}  // namespace tuos
