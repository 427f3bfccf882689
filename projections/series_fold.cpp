#include "projections/series_fold.hpp"

#include "events/in_force.hpp"
#include "events/trading_events.hpp"

namespace tuos {

SlotSet GroupReplacement::replaced(Labels group, Position batch, const SlotSet& slots) {
  auto& [latest_batch, covered] = entry_in(covered_, std::move(group));
  if (latest_batch != batch) covered.reset();
  latest_batch = batch;
  const SlotSet fresh = slots & ~covered;
  covered |= slots;
  return fresh;
}

SeriesSet fold_series(const SeriesShape& shape, std::span<const Event> events, const SlotSet& wanted) {
  SeriesSet all;
  GroupReplacement replacement;
  for_each_in_force(events, [&](EventType type, const Event& event) {
    if (std::find(shape.superseded_by.begin(), shape.superseded_by.end(), type) != shape.superseded_by.end()) {
      const ContractParties pair = parties_of(event);
      for (const auto member : group_in(all, {pair.seller, pair.buyer})) member->second.superseded = true;
    }
    if (type != shape.type || !block_covers(event.block, wanted)) return;
    for (SeriesReader row(shape, event); row.next();) {
      if (shape.replaces_group) {
        const Labels group = shape.group_of(row.labels());
        const SlotSet kept = ~replacement.replaced(group, event.batch, row.slots());
        for (const auto member : group_in(all, group)) {
          member->second.slots &= kept;
          if (member->second.slots.none()) all.erase(member);
        }
      }
      PlainSeries& series = entry_in(all, row.labels());
      series.columns.resize(shape.columns.size());
      for (std::size_t i = 0; i < shape.columns.size(); ++i) {
        row.each(i, [&](int slot, std::int64_t value) { series.columns[i][slot] = value; });
      }
      series.slots |= row.slots();
      series.superseded = false;
      series.events.add(row.slots(), event.position);
    }
  });
  return all;
}

}  // namespace tuos
