#pragma once

#include <vector>

#include "settlement/day_book.hpp"

namespace tuos {

/// Each interval's surplus in one settlement region, and what it can be shared by.
///
/// A node's loss component is its LMP_LOSS. Its congestion component is LMP_CONGESTION + LMP_SMP less the interval's
/// lowest LMP_SMP, because the published files show a congested link between regions as different SMPs. An account
/// "paid" for a component minus the sum, over its nodes and contracts, of (component - lowest component) x quantity.
struct SurplusBases {
  /// `beside_energy` comes out of the loss part.
  /// The surplus is that of the `quantities` named. The bases are always those of the settlement quantities.
  SurplusBases(const MarketDay& market, SettlementRegion region, const Curve<Exact>& beside_energy,
               Quantities quantities);

  /// Many are zero for most of the day, so only the stretch from the first value to the last is kept.
  template <class Number>
  class Basis {
   public:
    explicit Basis(const Curve<Number>& values)
        : slots_(slots_where([&](int slot) { return !values[slot].zero(); })), first_(first_slot(slots_)) {
      if (slots_.any()) values_.assign(values.begin() + first_, values.begin() + last_slot(slots_) + 1);
    }
    /// Where it is not zero.
    const SlotSet& slots() const { return slots_; }
    Wide at(int slot) const {
      const auto index = static_cast<std::size_t>(slot - first_);
      return index < values_.size() ? values_[index].units : 0;
    }

   private:
    SlotSet slots_;
    int first_;
    std::vector<Number> values_;
  };

  struct Sums {
    ByPart<Curve<Exact>> paid;  ///< Never below zero, once they are whole.
    Curve<Energy> withdrawal;   ///< As a positive number.
  };

  struct OfAccount {
    explicit OfAccount(const Sums& sums)
        : paid{Basis(sums.paid.loss), Basis(sums.paid.congestion)}, withdrawal(sums.withdrawal) {}

    ByPart<Basis<Exact>> paid;
    Basis<Energy> withdrawal;
  };

  ByPart<Curve<Exact>> surplus;  ///< Minus the sum of energy amounts; contract amounts cancel.
  /// The lowest LMP_LOSS, and the lowest LMP_SMP + LMP_CONGESTION, among all priced nodes.
  ByPart<Curve<Price>> lowest;
  SlotSet all_flagged_ok;
  std::vector<OfAccount> accounts;
  Sums market_total;
};

}  // namespace tuos
