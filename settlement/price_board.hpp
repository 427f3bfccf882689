#pragma once

#include "domain/day_inputs.hpp"

namespace tuos {

/// A price curve for each node. It points into what it was made from, which must outlive it.
class PriceBoard {
 public:
  /// The published prices: the final one, else the best provisional one.
  explicit PriceBoard(const DayInputs& inputs);
  explicit PriceBoard(ByName<const PriceCurve*> curves) : curves_(std::move(curves)) {}
  PriceBoard(const PriceBoard&) = delete;
  PriceBoard& operator=(const PriceBoard&) = delete;

  const ByName<const PriceCurve*>& curves() const { return curves_; }
  /// An unpriced node has a curve with no slots.
  const PriceCurve& at(std::string_view node) const;
  /// What `at` gives for a node that has no price.
  static const PriceCurve& unpriced();
  /// The node's curve in a copy of this board's own, which `at` gives from then on.
  PriceCurve& edit(const std::string& node);
  /// Gives the node the leader's prices where it has none. All that had none at all share one curve.
  void follow(const std::string& node, const std::string& leader);
  /// How many of the prices are not final.
  std::size_t provisional_count() const { return provisional_count_; }

 private:
  ByName<const PriceCurve*> curves_;
  ByName<PriceCurve> own_;
  ByName<PriceCurve> followed_;  ///< By leader.
  std::size_t provisional_count_ = 0;
};

/// Copies prices, components and flags, but not schedules.
void copy_prices(PriceCurve& curve, const SlotSet& slots, const PriceCurve& from);

/// Sets a price that was not published. Published components stay; with none, the whole price is the marginal one.
void impose(PriceCurve& curve, int slot, Price price, PriceFlag flag);

}  // namespace tuos
