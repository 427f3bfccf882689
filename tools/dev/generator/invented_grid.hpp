#pragma once

#include "events/event.hpp"
#include "tools/dev/generator/invented_day.hpp"

namespace tuos {

/// A network and offers for an invented market, as input files by name: the nodes, the buses, the lines, the links and
/// the offers. With a day, everything holds on that day alone.
///
/// Each region is a ring of buses, and HVDC links join the regions. Every bus has enough plant for its own load, so the
/// lines' limits move prices and shed nothing.
ByName<std::string> grid_files(const InventedMarket& market, std::optional<Date> day);

/// The file of forecasts for loads and solar plants.
std::string forecast_file(const InventedMarket& market, const InventedDay& day, Date date);

/// Prices the days of an invented market in order, as `clear` would once its files are imported.
class InventedDispatch {
 public:
  /// `files` hold all but the forecasts. They are imported on the eve of the first day.
  InventedDispatch(const std::vector<std::string>& files, Date first);

  /// Puts the model's prices and schedules in the day, and moves its readings with the schedules.
  void clear(const InventedMarket& market, const std::string& forecasts, Date date, InventedDay& day);

 private:
  Moment at_;
  std::vector<Event> log_;
  std::vector<Event> last_interval_;
};

}  // namespace tuos
