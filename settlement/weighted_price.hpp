#pragma once

#include "domain/units.hpp"

namespace tuos {

/// A weighted average of prices, rounded to 4 decimals as a published price is. With no weight it is the simple mean.
class WeightedPrice {
 public:
  /// Needs weight >= 0.
  void add(Price price, Wide weight) {
    weighted_ += price.units * weight;
    weight_ += weight;
    plain_ += price.units;
    ++count_;
  }

  int count() const { return count_; }
  bool has_weight() const { return weight_ > 0; }
  /// Needs at least one price.
  Price value() const {
    return {narrow(has_weight() ? divide_half_even(weighted_, weight_) : divide_half_even(plain_, count_))};
  }

 private:
  Wide weighted_ = 0;
  Wide weight_ = 0;
  Wide plain_ = 0;
  int count_ = 0;
};

}  // namespace tuos
