#pragma once

#include <optional>
#include <string>

#include "tools/app/import/file_kind.hpp"

// An upload does not say whether a row is for five minutes or a quarter hour. These find it out.

namespace tuos {

constexpr int slots_per_quarter = 3;
constexpr int slots_in(MeterInterval length) { return length == MeterInterval::quarter_hour ? slots_per_quarter : 1; }

/// What one meter's rows of one trading day show.
class IntervalClues {
 public:
  void see_slot(int slot);
  /// A row's kW and kWh, in like units. Demand is twelve times a five-minute energy and four times a quarter hour's.
  void see_demand(Wide demand, Wide energy);

  /// Whether a row ends off the quarter hour, after which nothing else matters.
  bool off_quarter() const { return off_quarter_; }
  /// What the rows show for certain.
  std::optional<MeterInterval> shown() const;
  /// What they point to, which the meter's history may contradict.
  std::optional<MeterInterval> suggested() const;

 private:
  SlotSet quarters_;
  bool off_quarter_ = false;
  std::size_t twelve_times_ = 0;
  std::size_t four_times_ = 0;
  bool high_demand_ = false;
  bool low_demand_ = false;
};

/// What the readings in force show, on the day or else the nearest of the seven before that shows anything. Quarter
/// hours were split evenly, so their values change only from one quarter to the next.
std::optional<MeterInterval> interval_in_history(const LogView& log, EventType type, const std::string& subject,
                                                 Date day);

}  // namespace tuos
