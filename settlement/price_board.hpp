#pragma once

#include <deque>

#include "domain/day_inputs.hpp"

namespace tuos {

/// The price that settlement uses at each node: the final one, else the best provisional one.
/// It points into the inputs, which must outlive it.
class PriceBoard {
 public:
  explicit PriceBoard(const DayInputs& inputs);
  PriceBoard(const PriceBoard&) = delete;
  PriceBoard& operator=(const PriceBoard&) = delete;

  const ByName<const PriceCurve*>& curves() const { return curves_; }
  /// An unpriced node has a curve with no slots.
  const PriceCurve& at(std::string_view node) const;
  /// How many of the prices are not final.
  std::size_t provisional_count() const { return provisional_count_; }

 private:
  ByName<const PriceCurve*> curves_;
  std::deque<PriceCurve> blends_;
  std::size_t provisional_count_ = 0;
};

}  // namespace tuos
