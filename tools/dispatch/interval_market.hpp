#pragma once

#include <array>
#include <memory>

#include "domain/provenance.hpp"
#include "tools/dispatch/contingencies.hpp"

namespace tuos {

constexpr std::array all_reserves{ReserveCategory::regulation_up, ReserveCategory::regulation_down,
                                  ReserveCategory::contingency, ReserveCategory::dispatchable};

template <class T>
struct ByReserve : std::array<T, all_reserves.size()> {
  T& of(ReserveCategory category) { return (*this)[static_cast<std::size_t>(category)]; }
  const T& of(ReserveCategory category) const { return (*this)[static_cast<std::size_t>(category)]; }
};

using ReserveMarket = std::pair<Region, ReserveCategory>;
inline std::string reserve_name(ReserveMarket market) { return name_of(market.first) + " " + name_of(market.second); }

/// An offer as steps of rising price. A bid is one too: it starts from its whole load, and each step gives some up.
struct Ladder {
  struct Step {
    double mw = 0;
    double price = 0;
  };

  double from = 0;
  std::vector<Step> steps;
  Position event = 0;

  bool empty() const { return steps.empty(); }
  double top() const;
  /// Pesos an hour, counted from zero MW.
  double cost_at(double mw) const;
};

/// A node, as one interval's dispatch sees it. Its output is its forecast, less what is shed or curtailed, plus what is
/// taken from its ladder.
struct Unit {
  std::string node;
  std::size_t bus = 0;
  Region region = Region::luzon;
  double forecast = 0;
  double relief_cost = 0;  ///< Of shedding or curtailing the forecast.
  bool bids = false;
  Ladder energy;
  ByReserve<Ladder> reserves;
  double ceiling = 0;  ///< On its output and its upward reserves together.
  std::vector<RampRate> ramps;
  std::optional<Power> start;

  /// Where its ramp rates let it go in so many minutes (Rules 3.6.1.4(d)).
  Range reach(int minutes) const;
};

/// An overriding constraint.
struct Imposed {
  std::string id;
  bool on_path = false;
  std::size_t index = 0;  ///< Of the path or the unit.
  Range range;
};

/// PHP/MWh.
struct Coefficients {
  double reserve = 0;
  double ramp = 0;
  double constraint = 0;
  double line = 0;
  double contingency = 0;
  Range offers;
  double reserve_cap = 0;
};

/// All that one interval is solved on.
struct IntervalMarket {
  Interval interval;
  int minutes = seconds_per_slot / 60;  ///< Since the units' starts.
  std::shared_ptr<const Network> network;
  std::shared_ptr<const ContingencyStudy> contingencies;  ///< Of that network.
  std::vector<Unit> units;                                ///< In order of node.
  std::map<ReserveMarket, double> requirements;
  std::vector<Imposed> imposed;
  Coefficients coefficients;

  bool has_ramps() const;
};

}  // namespace tuos
