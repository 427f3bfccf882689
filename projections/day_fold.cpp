#include "projections/day_fold.hpp"

#include "events/fields.hpp"
#include "events/series_events.hpp"
#include "projections/in_force.hpp"
#include "projections/series_fold.hpp"

namespace tuos {
namespace {

template <class AnyCurve>
void mark_written(AnyCurve& curve, const SeriesReader& row, const Event& event) {
  curve.slots |= row.slots();
  curve.events.add(row.slots(), event.position);
}

void fold_prices(SeriesReader& row, const Event& event, DayInputs& inputs) {
  if (!row.next()) return;
  ByName<PriceCurve>& published = inputs.prices[from_json<Publication>(row.labels()[0])];
  do {
    PriceCurve& curve = published[row.labels()[1]];
    curve.region = static_cast<Region>(row.first_value(region_column));
    row.copy(smp_column, curve.marginal);
    row.copy(loss_column, curve.loss);
    row.copy(congestion_column, curve.congestion);
    row.copy(schedule_column, curve.schedule);
    row.each(residual_column, [&](int slot, std::int64_t residual) {
      curve.price[slot].units =
          residual + curve.marginal[slot].units + curve.loss[slot].units + curve.congestion[slot].units;
    });
    row.each(flag_column, [&](int slot, std::int64_t flag) { curve.flag[slot] = static_cast<PriceFlag>(flag); });
    mark_written(curve, row, event);
  } while (row.next());
}

void fold_readings(SeriesReader& row, const Event& event, DayInputs& inputs) {
  while (row.next()) {
    ReadingCurve& curve = inputs.readings[row.labels()[0]];
    row.copy(0, curve.flow);
    curve.estimated &= ~row.slots();
    row.each(1, [&](int slot, std::int64_t estimated) {
      if (estimated != 0) curve.estimated.set(slot);
    });
    mark_written(curve, row, event);
  }
}

void fold_contract(SeriesReader& row, const Event& event, GroupReplacement& replacement, DayInputs& inputs) {
  while (row.next()) {
    const Labels& labels = row.labels();
    ContractLegs& legs = inputs.contracts[{labels[0], labels[1]}];
    const SlotSet kept = ~replacement.replaced({labels[0], labels[1]}, event.batch, row.slots());
    for (auto& leg : legs) leg.second.slots &= kept;
    std::erase_if(legs, [](const auto& leg) { return leg.second.slots.none(); });

    ContractCurve& curve = legs[{labels[2], labels[3], labels[4]}];
    row.copy(0, curve.quantity);
    mark_written(curve, row, event);
  }
}

}  // namespace

DayInputs fold_day(Date day, std::span<const Event> events) {
  DayInputs inputs{.day = day};
  GroupReplacement contracts;
  for_each_in_force(events, [&](EventType type, const Event& event) {
    const SeriesShape* shape = series_shape(type);
    if (shape == nullptr) throw Discrepancy("a '{}' event has no trading day", event.type);
    SeriesReader reader(*shape, event);
    if (type == EventType::prices) fold_prices(reader, event, inputs);
    if (type == EventType::readings) fold_readings(reader, event, inputs);
    if (type == EventType::contract) fold_contract(reader, event, contracts, inputs);
  });
  return inputs;
}

}  // namespace tuos
