#pragma once

#include "projections/log_view.hpp"
#include "projections/series_fold.hpp"
#include "tools/dispatch/cleared.hpp"

// A dispatch run in the log is one batch: final prices, reserve results, and a `clearing` event with all the rest.

namespace tuos {

struct RunSeries {
  /// Needs intervals of one day.
  RunSeries(const std::vector<Cleared>& intervals, Position solved_on);
  explicit RunSeries(const std::vector<Event>& batch);

  std::vector<Event> events(Date day) const;

  SeriesSet prices;
  SeriesSet reserves;
  SeriesSet details;
};

/// A run as it was recorded, even if it has been voided since.
class RecordedRun {
 public:
  RecordedRun(const LogView& view, const Event& clearing);

  /// One that is about to be.
  RecordedRun(Date its_day, Position position, RunSeries given);

  /// Throws Discrepancy if the record lacks a node or a flow that the market has.
  Cleared result(const IntervalMarket& market) const;
  std::vector<ClearedItem> items(int slot) const;

  Position event = 0;
  Date day;
  Position solved_on = 0;
  SlotSet slots;
  RunSeries series;
};

/// The run that recorded a `prices` event of a day, if one did.
std::optional<RecordedRun> run_behind(const LogView& view, Date day, Position prices);

}  // namespace tuos
