#include "tools/dispatch/clearing.hpp"

#include "domain/platform/threads.hpp"
#include "tools/dispatch/interval_solver.hpp"

namespace tuos {
namespace {

class SpanClearing {
 public:
  SpanClearing(const LogView& view, const ClearingSpan& span) : view_(view), span_(span) {
    for (Interval each = span.intervals.first; each <= span.intervals.last; each = later(each, span.stride)) {
      const MarketReader& reader = readers_.try_emplace(each.day, view, each.day).first->second;
      if (span.ends_with_forecasts && !intervals_.empty() && !reader.is_forecast(each.slot)) {
        result_.warnings.push_back("the projection stops before " + each.text() + ", for which there are no forecasts");
        break;
      }
      intervals_.push_back(each);
    }
  }

  Clearing clear() {
    const bool ramped = inspect();
    const std::size_t asked = intervals_.size();
    const ByName<Power> starts = ramped ? lead_in() : ByName<Power>();
    // Stretches have a fixed length, so that not even a last decimal depends on the number of threads.
    const std::size_t stretch = ramped ? intervals_.size() : 36;
    std::vector<Cleared> all(intervals_.size());
    const auto clear_stretch = [&](std::size_t number) {
      IntervalSolver solver;
      for (std::size_t i = number * stretch; i < std::min(all.size(), (number + 1) * stretch); ++i) {
        const IntervalMarket market = started(intervals_[i], starts, ramped && i > 0 ? &all[i - 1] : nullptr);
        try {
          all[i] = solver.clear(market);
          if (span_.with_unconstrained && i + asked >= all.size())
            all[i].unconstrained_price = solver.unconstrained_price(market);
        } catch (const Refusal& refusal) {
          throw Refusal("{} cannot be cleared: {}; check the lines' impedances", intervals_[i].text(),
                        refusal.message());
        }
      }
    };
    in_order((all.size() + stretch - 1) / stretch, view_.threads(), clear_stretch, nullptr);
    result_.intervals.assign(std::move_iterator(all.end() - static_cast<std::ptrdiff_t>(asked)),
                             std::move_iterator(all.end()));
    return std::move(result_);
  }

 private:
  /// Every scenario starts from the same conditions (Rules 3.7.4.6(a)), so what leads in has the expected load.
  MarketReading read(Interval interval) const {
    return readers_.at(interval.day)
        .at(interval.slot, interval < span_.intervals.first ? LoadScenario::expected : span_.scenario);
  }

  /// Refuses gaps. Returns whether anything has a ramp rate.
  bool inspect() {
    constexpr std::size_t most_gaps = 20;
    constexpr std::size_t most_warnings = 5;
    MarketReading whole;
    bool ramped = false;
    std::vector<MarketReading> readings(intervals_.size());
    in_order(
        intervals_.size(), view_.threads(), [&](std::size_t i) { readings[i] = read(intervals_[i]); },
        [&](std::size_t i) {
          const MarketReading reading = std::move(readings[i]);
          whole.gaps.add(reading.gaps);
          whole.warnings.add(reading.warnings);
          ramped = ramped || reading.market.has_ramps();
        });
    if (!whole.gaps.empty()) {
      throw Refusal("cannot clear {}, because its inputs have gaps:\n  {}",
                    IntervalRange{intervals_.front(), intervals_.back()}.text(),
                    joined(whole.gaps.lines(most_gaps), "\n  "));
    }
    std::ranges::copy(whole.warnings.lines(most_warnings), std::back_inserter(result_.warnings));
    return ramped;
  }

  /// The schedules to ramp from. Until the log has some, it puts the day's earlier intervals in front.
  ByName<Power> lead_in() {
    while (true) {
      const Interval before = later(intervals_.front(), -span_.stride);
      ByName<Power> starts = schedules_in_log(view_, before);
      if (!starts.empty()) return starts;
      if (before.day != intervals_.front().day || !read(before).gaps.empty()) {
        result_.warnings.push_back(
            fmt::format("the log has no schedule for {}, so the next has no ramp limits", before.text()));
        return {};
      }
      intervals_.insert(intervals_.begin(), before);
    }
  }

  IntervalMarket started(Interval interval, const ByName<Power>& starts, const Cleared* last) const {
    IntervalMarket market = read(interval).market;
    market.minutes *= span_.stride;
    for (Unit& unit : market.units) {
      if (unit.ramps.empty()) continue;
      if (last == nullptr) {
        if (const Power* start = find_in(starts, unit.node)) unit.start = *start;
        continue;
      }
      const auto same = std::ranges::lower_bound(last->nodes, unit.node, {}, &ClearedNode::node);
      if (same != last->nodes.end() && same->node == unit.node) unit.start = same->mw;
    }
    return market;
  }

  const LogView& view_;
  const ClearingSpan& span_;
  std::map<Date, MarketReader> readers_;
  std::vector<Interval> intervals_;
  Clearing result_;
};

}  // namespace

Interval later(Interval interval, int slots) {
  const int slot = interval.slot + slots + slots_per_day;
  return {interval.day + (slot / slots_per_day - 1), slot % slots_per_day};
}

Clearing clear_span(const LogView& view, const ClearingSpan& span) { return SpanClearing(view, span).clear(); }

}  // namespace tuos
