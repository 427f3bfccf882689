#include "projections/day_fold.hpp"

#include "domain/processor.hpp"
#include "events/fields.hpp"
#include "events/in_force.hpp"
#include "events/series_events.hpp"
#include "events/trading_events.hpp"
#include "projections/declarations.hpp"
#include "projections/series_fold.hpp"

namespace tuos {
namespace {

template <class T>
void store(const SeriesReader& row, Series<T>& series) {
  row.copy(0, series.value);
}

/// A price component that a row mostly has in common with the one before. Curves that were one, and are given the same
/// values, stay one.
class RepeatedColumn {
 public:
  explicit RepeatedColumn(PriceColumn column) : column_(column) {}

  void store(const SeriesReader& row, SharedCurve<Price>& curve) {
    if (!curve.is_shared()) return row.copy(column_, curve.edit());
    const std::span<const std::int64_t> values = row.values(column_);
    if (!curve.shares_with(before_) || row.slots() != slots_ ||
        !std::equal(values.begin(), values.end(), values_.begin())) {
      before_ = after_ = curve;
      slots_ = row.slots();
      values_.assign(values.begin(), values.end());
      row.copy(column_, after_.edit());
    }
    curve = after_;
  }

 private:
  PriceColumn column_;
  SharedCurve<Price> before_;
  SlotSet slots_;
  std::vector<std::int64_t> values_;
  SharedCurve<Price> after_;
};

/// Needs the row's marginal price and congestion stored.
void store(const SeriesReader& row, PriceCurve& curve) {
  curve.region = static_cast<Region>(row.first_value(region_column));
  row.copy(loss_column, curve.loss);
  row.copy(schedule_column, curve.schedule);
  vectorised([&, marginal = curve.marginal.values().data(), congestion = curve.congestion.values().data()] {
    row.each(residual_column, [&](int slot, std::int64_t residual) {
      curve.price[slot].units = residual + marginal[slot].units + curve.loss[slot].units + congestion[slot].units;
    });
    row.each(flag_column, [&](int slot, std::int64_t flag) { curve.flag[slot] = static_cast<PriceFlag>(flag); });
  });
}

void store(const SeriesReader& row, ReadingCurve& curve) {
  row.copy(0, curve.flow);
  curve.estimated &= ~row.slots();
  if (row.is_zero(1)) return;
  row.each(1, [&](int slot, std::int64_t estimated) {
    if (estimated != 0) curve.estimated.set(slot);
  });
}

void store(const SeriesReader& row, ReserveSchedule& schedule) {
  row.copy(0, schedule.scheduled);
  row.copy(1, schedule.contracted);
}

void store(const SeriesReader& row, RightCurve& right) {
  row.copy(0, right.quantity);
  row.copy(1, right.loss_differential);
}

class DayFold {
 public:
  DayFold(Date day, std::span<const Event> events, const Reference& reference)
      : inputs{.day = day}, declarations_(fold_declarations(events, day, reference)) {}

  void fold_row(EventType type, const SeriesReader& row, const Event& event) {
    const Labels& labels = row.labels();
    const auto write = [&](auto& curve) {
      store(row, curve);
      curve.slots |= row.slots();
      curve.events.add(row.slots(), event.position);
    };
    switch (type) {
      case EventType::prices: {
        PriceCurve& curve = entry_in(inputs.prices[from_json<Publication>(labels[0])], labels[1]);
        marginal_.store(row, curve.marginal);
        congestion_.store(row, curve.congestion);
        return write(curve);
      }
      case EventType::readings: return write(entry_in(inputs.readings, labels[0]));
      case EventType::shared_meter: return write(inputs.shared_meters[labels[0]]);
      case EventType::telemetry: return write(inputs.telemetry[labels[0]]);
      case EventType::notified_correction: return write(inputs.corrections[labels[0]]);
      case EventType::ordered_prices: return write(inputs.ordered_prices[labels[0]]);
      case EventType::reserve_prices:
        return write(inputs.reserve_prices[{from_json<Region>(labels[0]), from_json<ReserveCategory>(labels[1])}]);
      case EventType::reserve_results: return fold_result(row, event);
      case EventType::non_compliance:
        return write(inputs.undelivered_reserves[{labels[0], from_json<ReserveCategory>(labels[1])}]);
      case EventType::reserve_schedule:
        return write(inputs.reserve_schedules[{labels[0], from_json<ReserveCategory>(labels[1])}]);
      case EventType::transmission_right: return write(inputs.rights[{labels[0], labels[1], labels[2]}]);
      case EventType::link_readings: return write(inputs.link_readings[labels[0]]);
      case EventType::link_schedule: return write(inputs.link_schedules[labels[0]]);
      case EventType::contract: return write(contract_leg(row, event));
      case EventType::declaration:
        if (counts({labels[0], labels[1]}, event.batch)) write(contract_leg(row, event));
        return;
      default: throw Discrepancy("settlement has no use for a '{}' event", event.type);
    }
  }

  /// Results by resource outrank the regions' real-time prices, unless they are real-time themselves.
  void rank_results() {
    for (const auto& [publication, results] : results_) {
      for (const auto& [key, given] : results.prices) {
        Series<Price>& held = inputs.reserve_prices[key];
        const SlotSet taken = publication == Publication::dispatch ? given.slots & ~held.slots : given.slots;
        overlay(held, &Series<Price>::value, given, taken);
      }
      for (const auto& [key, given] : results.schedules)
        overlay(inputs.published_reserves[key], &ReserveSchedule::scheduled, given, given.slots);
    }
  }

  DayInputs inputs;

 private:
  struct Results {
    decltype(DayInputs::reserve_prices) prices;
    decltype(DayInputs::published_reserves) schedules;
  };

  void fold_result(const SeriesReader& row, const Event& event) {
    const Labels& labels = row.labels();
    Results& results = results_[from_json<Publication>(labels[0])];
    const auto category = from_json<ReserveCategory>(labels[3]);
    const auto write = [&](auto& series, std::size_t column, auto& values) {
      row.copy(column, values);
      series.slots |= row.slots();
      series.events.add(row.slots(), event.position);
    };
    ReserveSchedule& schedule = results.schedules[{labels[2], category}];
    Series<Price>& prices = results.prices[{from_json<Region>(labels[1]), category}];
    write(schedule, 0, schedule.scheduled);
    write(prices, 1, prices.value);
  }

  bool counts(const ContractParties& pair, Position batch) const {
    const std::vector<Declaration>& submitted = declarations_.at(pair);
    return std::any_of(submitted.begin(), submitted.end(),
                       [&](const Declaration& each) { return each.batch == batch && each.counts(); });
  }

  /// Makes room for the row among its pair's contracts.
  ContractCurve& contract_leg(const SeriesReader& row, const Event& event) {
    const Labels& labels = row.labels();
    ContractLegs& legs = entry_in(inputs.contracts, {labels[0], labels[1]});
    const SlotSet kept = ~replacement_.replaced({labels[0], labels[1], event.type}, event.batch, row.slots());
    for (auto& leg : legs) leg.second.slots &= kept;
    std::erase_if(legs, [](const auto& leg) { return leg.second.slots.none(); });
    return legs[{labels[2], labels[3], labels[4]}];
  }

  std::map<ContractParties, std::vector<Declaration>> declarations_;
  GroupReplacement replacement_;
  RepeatedColumn marginal_{smp_column};
  RepeatedColumn congestion_{congestion_column};
  std::map<Publication, Results, std::greater<>> results_;  ///< The best last.
};

}  // namespace

DayInputs fold_day(Date day, std::span<const Event> events, const Reference& reference) {
  DayFold fold(day, events, reference);
  for_each_in_force(events, [&](EventType type, const Event& event) {
    if (type == EventType::confirmation || type == EventType::nullification) return;
    if (type == EventType::reserve_capacity) {
      fold.inputs.listed_providers.clear();
      for (const ReserveCapacity& each : read_reserve_capacities(event))
        fold.inputs.listed_providers.emplace(each.node, each.category);
      return;
    }
    const SeriesShape* shape = series_shape(type);
    if (shape == nullptr) throw Discrepancy("a '{}' event has no trading day", event.type);
    for (SeriesReader row(*shape, event); row.next();) fold.fold_row(type, row, event);
  });
  fold.rank_results();
  return std::move(fold.inputs);
}

}  // namespace tuos
