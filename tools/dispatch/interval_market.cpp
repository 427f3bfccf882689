#include "tools/dispatch/interval_market.hpp"

#include <algorithm>

namespace tuos {
namespace {

/// A segment holds up to its MW, and the last holds beyond.
double ramped(const std::vector<RampRate>& ramps, double mw, double minutes, bool rising) {
  for (std::size_t step = 0; step < ramps.size(); ++step) {
    const std::size_t i = rising ? step : ramps.size() - 1 - step;
    const double rate = real(rising ? ramps[i].up : ramps[i].down);
    const bool is_last = step + 1 == ramps.size();
    const double room = is_last ? unbounded : rising ? real(ramps[i].up_to) - mw : mw - real(ramps[i - 1].up_to);
    const double moved = std::clamp(room, 0.0, rate * minutes);
    mw += rising ? moved : -moved;
    minutes = std::max(minutes - moved / rate, 0.0);
  }
  return mw;
}

}  // namespace

double Ladder::top() const {
  double mw = from;
  for (const Step& step : steps) mw += step.mw;
  return mw;
}

double Ladder::cost_at(double mw) const {
  double cost = 0;
  double begin = from;
  for (const Step& step : steps) {
    cost += step.price * (std::clamp(mw, begin, begin + step.mw) - std::clamp(0.0, begin, begin + step.mw));
    begin += step.mw;
  }
  return cost;
}

Range Unit::reach(int minutes) const {
  if (ramps.empty() || !start) return {};
  return {std::min(ramped(ramps, real(*start), minutes, false), energy.top()),
          std::max(ramped(ramps, real(*start), minutes, true), energy.from)};
}

bool IntervalMarket::has_ramps() const {
  return std::ranges::any_of(units, [](const Unit& unit) { return !unit.ramps.empty(); });
}

}  // namespace tuos
