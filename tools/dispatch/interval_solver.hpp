#pragma once

#include "tools/dispatch/cleared.hpp"
#include "tools/dispatch/formulation.hpp"

namespace tuos {

/// Solves intervals one after another, each from the basis of the last, which only saves time.
class IntervalSolver {
 public:
  Cleared clear(const IntervalMarket& market);
  /// The load-weighted price of a dispatch with no limits on lines and links.
  Price unconstrained_price(const IntervalMarket& market);

 private:
  /// Empty if firm limits would not do.
  std::optional<Cleared> cleared_under(const IntervalMarket& market, Formulation::Limits limits);

  std::map<Formulation::Limits, LinearProgram::Basis> bases_;
};

}  // namespace tuos
