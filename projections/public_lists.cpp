#include "projections/public_lists.hpp"

#include "events/fields.hpp"
#include "events/in_force.hpp"
#include "events/series_events.hpp"
#include "events/trading_events.hpp"

namespace tuos {
namespace {

void store_price(const SeriesReader& row, Series<Price>& series) {
  row.copy(0, series.value);
  series.slots |= row.slots();
}

void store_summary(const SeriesReader& row, RegionalSummary& summary) {
  enum Figure : std::uint8_t { curtailed = 2, losses = 3, imported = 5, exported = 6 };
  summary.slots |= row.slots();
  row.copy(curtailed, summary.curtailed);
  row.copy(losses, summary.losses_and_export);
  row.each(exported, [&](int slot, std::int64_t units) { summary.losses_and_export[slot] += {units}; });
  row.each(imported, [&](int slot, std::int64_t units) { summary.losses_and_export[slot] -= {units}; });
}

}  // namespace

PublicLists public_lists_on(const LogView& view, Date day) {
  using enum EventType;
  PublicLists lists;
  const auto events = view.day_events(day, {reserve_capacity, constrained_on, average_prices, regional_summary});
  for_each_in_force(events, [&](EventType type, const Event& event) {
    if (type == reserve_capacity) {
      lists.reserve_capacities = read_reserve_capacities(event);
      return;
    }
    for (SeriesReader row(*series_shape(type), event); row.next();) {
      const Labels& labels = row.labels();
      if (type == constrained_on) store_price(row, lists.constrained_on[labels[1]]);
      if (type == average_prices) store_price(row, lists.averages[from_json<Average>(labels[0])][labels[1]]);
      if (type == regional_summary && labels[1] == "En")
        store_summary(row, lists.summaries[from_json<Region>(labels[0])]);
    }
  });
  return lists;
}

}  // namespace tuos
