#pragma once

#include "domain/day_inputs.hpp"
#include "tools/dev/generator/invented_market.hpp"

namespace tuos {

/// One day of an invented market, in the order of its nodes and contracts.
///
/// Demand peaks in the afternoon and evening and sags at weekends. Thermal plants cover what solar does not, losses
/// included. Prices follow the load, fall below zero on some sunny noons, and split when the link to the Visayas or a
/// local line is congested. The battery charges at noon and discharges in the evening.
struct InventedDay {
  InventedDay(const InventedMarket& market, Date day);

  /// Moves each schedule and each contract quantity by up to a hundredth of its own, so that none follows from another.
  void add_noise(const InventedMarket& market, Date day);

  std::vector<PriceCurve> prices;
  std::vector<Curve<Energy>> readings;
  std::vector<Curve<Energy>> contracts;
};

}  // namespace tuos
