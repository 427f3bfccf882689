#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "settlement/market_day.hpp"

namespace tuos {

/// The two parts of the net settlement surplus, each named after the price component that causes it.
enum class Part : std::uint8_t { loss, congestion };
constexpr auto names_of(Part /*tag*/) { return name_list("loss", "congestion"); }
inline constexpr std::array both_parts{Part::loss, Part::congestion};

template <class T>
struct ByPart {
  T loss{};
  T congestion{};

  T& operator[](Part part) { return part == Part::loss ? loss : congestion; }
  const T& operator[](Part part) const { return part == Part::loss ? loss : congestion; }
};

/// An interval's surplus and what it can be shared by.
///
/// A node's loss component is its LMP_LOSS. Its congestion component is LMP_CONGESTION + LMP_SMP less the interval's
/// lowest LMP_SMP, because the published files show a congested link between regions as different SMPs. An account
/// "paid" for a component minus the sum, over its nodes and contracts, of (component - lowest component) x quantity.
struct SurplusBases {
  explicit SurplusBases(const MarketDay& market);

  struct OfAccount {
    ByPart<Curve<Exact>> paid;  ///< Never below zero.
    Curve<Energy> withdrawal;   ///< As a positive number.
  };

  ByPart<Curve<Exact>> surplus;  ///< Minus the sum of energy amounts; contract amounts cancel.
  /// The lowest LMP_LOSS, and the lowest LMP_SMP + LMP_CONGESTION, among all priced nodes.
  ByPart<Curve<Price>> lowest;
  SlotSet all_flagged_ok;
  std::vector<OfAccount> accounts;
  OfAccount market_total;
};

}  // namespace tuos
