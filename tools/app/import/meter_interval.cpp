#include "tools/app/import/meter_interval.hpp"

#include "projections/series_fold.hpp"

namespace tuos {
namespace {

std::optional<MeterInterval> interval_of_readings(const PlainSeries& series) {
  const Column& energy = series.columns[0];
  const auto measured = [&](int slot) { return series.slots[slot] && series.columns[1][slot] == 0; };
  int within_quarters = 0;
  int between_quarters = 0;
  for (int slot = 1; slot < slots_per_day; ++slot) {
    // The remainder of a split is no change.
    if (!measured(slot) || !measured(slot - 1) || std::abs(energy[slot] - energy[slot - 1]) < slots_per_quarter)
      continue;
    ++(slot % slots_per_quarter == 0 ? between_quarters : within_quarters);
  }
  if (within_quarters > 0 && within_quarters >= between_quarters) return MeterInterval::five_minutes;
  // A few intervals of a quarter-hour meter may have been corrected singly.
  if (between_quarters >= 4 + 8 * within_quarters) return MeterInterval::quarter_hour;
  return std::nullopt;
}

}  // namespace

void IntervalClues::see_slot(int slot) {
  if ((slot + 1) % slots_per_quarter == 0) {
    quarters_[slot / slots_per_quarter] = true;
  } else {
    off_quarter_ = true;
  }
}

void IntervalClues::see_demand(Wide demand, Wide energy) {
  if (demand == 0 || energy == 0) return;
  if (demand >= 11 * energy && demand <= 13 * energy) ++twelve_times_;
  if (2 * demand >= 7 * energy && 2 * demand <= 9 * energy) ++four_times_;
  high_demand_ = high_demand_ || demand > 8 * energy;
  low_demand_ = low_demand_ || (demand > 2 * energy && demand <= 8 * energy);
}

/// A kW that is a peak may be high by chance, but is never low.
std::optional<MeterInterval> IntervalClues::shown() const {
  if (off_quarter_ || (twelve_times_ > 0 && !low_demand_)) return MeterInterval::five_minutes;
  if (four_times_ > twelve_times_ || quarters_.count() == slots_per_day / slots_per_quarter)
    return MeterInterval::quarter_hour;
  return std::nullopt;
}

std::optional<MeterInterval> IntervalClues::suggested() const {
  const bool whole_hour = (quarters_ & quarters_ >> 1 & quarters_ >> 2 & quarters_ >> 3).any();
  if (whole_hour && twelve_times_ == 0) return MeterInterval::quarter_hour;
  if (high_demand_ == low_demand_) return std::nullopt;
  return high_demand_ ? MeterInterval::five_minutes : MeterInterval::quarter_hour;
}

std::optional<MeterInterval> interval_in_history(const LogView& log, EventType type, const std::string& subject,
                                                 Date day) {
  constexpr int days_back = 7;
  std::map<Date, std::vector<Event>, std::greater<>> by_day;
  for (Event& event : log.source().read({.up_to = log.position(),
                                         .days = DateRange{day - days_back, day},
                                         .types = type_names(std::array{type, EventType::voiding}),
                                         .subject = subject})) {
    const Date its_day = event.trading_day.value();
    by_day[its_day].push_back(std::move(event));
  }
  for (const auto& entry : by_day) {
    const SeriesSet held = fold_series(*series_shape(type), entry.second);
    if (const auto length = held.empty() ? std::nullopt : interval_of_readings(held.begin()->second)) return length;
  }
  return std::nullopt;
}

}  // namespace tuos
