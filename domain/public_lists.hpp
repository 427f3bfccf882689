#pragma once

#include "domain/day_inputs.hpp"

namespace tuos {

/// What a resource is registered to give of one kind of reserve (CAPER).
struct ReserveCapacity {
  std::string node;
  std::string account;
  ReserveCategory category = ReserveCategory::regulation_up;
  Power maximum;

  auto operator<=>(const ReserveCapacity&) const = default;
};

/// The published mean prices: weighted by load, or by generation.
enum class Average : std::uint8_t { lwap, gwap };
constexpr auto names_of(Average /*tag*/) { return name_list("lwap", "gwap"); }

/// A region's energy in the real-time dispatch (RTDREG).
struct RegionalSummary {
  SlotSet slots;
  Curve<Power> curtailed;
  Curve<Power> losses_and_export;  ///< Net of imports.
};

/// The operator's lists of one day on which no amount depends. Each may be empty.
struct PublicLists {
  std::map<Average, ByName<Series<Price>>> averages;  ///< By area.
  std::map<Region, RegionalSummary> summaries;
  ByName<Series<Price>> constrained_on;  ///< By node: the price at which its offer cleared.
  std::vector<ReserveCapacity> reserve_capacities;
};

}  // namespace tuos
