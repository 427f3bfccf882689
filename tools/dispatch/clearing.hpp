#pragma once

#include "tools/dispatch/cleared.hpp"
#include "tools/dispatch/market_reader.hpp"

namespace tuos {

/// Intervals from `first` to `last`, `stride` apart.
struct ClearingSpan {
  IntervalRange intervals;
  int stride = 1;
  bool ends_with_forecasts = false;  ///< Whether it stops, and does not refuse, where no node has a forecast.
  bool with_unconstrained = false;
  LoadScenario scenario = LoadScenario::expected;
};

struct Clearing {
  std::vector<Cleared> intervals;
  std::vector<std::string> warnings;
};

/// Needs no more than a day back.
Interval later(Interval interval, int slots);

/// Solves each interval of a span, ramping from the one before. Refuses, listing the gaps, if any lacks an input.
/// The number of threads changes nothing.
Clearing clear_span(const LogView& view, const ClearingSpan& span);

}  // namespace tuos
