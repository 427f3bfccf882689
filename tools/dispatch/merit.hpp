#pragma once

#include "tools/dispatch/cleared.hpp"

namespace tuos {

/// What a participant holds, and what it is paid.
struct Holding {
  double fixed = 0;   ///< The part of its output that is not from its ladder.
  double energy = 0;  ///< The rest.
  double price = 0;
  ByReserve<double> reserves{};
  ByReserve<std::optional<double>> reserve_prices;  ///< A reserve with no price is taken as given.
  Range reach;                                      ///< Of its ramp rates.
  Range imposed;                                    ///< On its output.
};

constexpr double price_tolerance = 0.01;

/// The energy and reserves that the participant would rather have at these prices, given its offers and its own limits
/// (Rules 3.6.1.5(c)). Empty unless they gain it more than `price_tolerance` a MWh and lie more than `tolerance_mw`
/// away. A limit that the holding already passes is widened to take it in. No solver is used.
std::optional<Holding> better_holding(const Unit& unit, const Holding& held, double tolerance_mw);

}  // namespace tuos
