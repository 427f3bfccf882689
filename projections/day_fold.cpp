#include "projections/day_fold.hpp"

#include "domain/platform/processor.hpp"
#include "events/fields.hpp"
#include "events/in_force.hpp"
#include "events/publication_events.hpp"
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

template <trait::Form Wanted>
constexpr bool is_day_input(EventType type) {
  return is_in<trait::Family::day>(type) && traits_of(type).form == Wanted;
}

void folded_with_declarations(DayInputs& /*inputs*/, const Event& /*reply*/) {}

void list_providers(DayInputs& inputs, const Event& event) {
  inputs.listed_providers.clear();
  for (const ReserveCapacity& each : read_reserve_capacities(event))
    inputs.listed_providers.emplace(each.node, each.category);
}

void take_shared_amounts(DayInputs& inputs, const Event& event) {
  inputs.shared_amounts = read_shared_amounts(event);
  inputs.shared_event = event.position;
}

class DayFold {
 public:
  DayFold(Date day, std::span<const Event> events, const Reference& reference)
      : inputs{.day = day}, declarations_(fold_declarations(events, day, reference)) {}

  void fold_event(EventType type, const Event& event) {
    using enum EventType;
    static constexpr PerType<is_day_input<trait::Form::body>, void(DayInputs&, const Event&)> bodies{
        {confirmation, folded_with_declarations},
        {nullification, folded_with_declarations},
        {reserve_capacity, list_providers},
        {shared_amounts, take_shared_amounts}};
    static constexpr PerType<is_day_input<trait::Form::series>, void(const FoldedRow&)> rows{
        {prices, [](auto& row) { row.fold.fold_price(row); }},
        {ordered_prices, [](auto& row) { row.write(row.day.ordered_prices[row.labels[0]]); }},
        {readings, [](auto& row) { row.write(entry_in(row.day.readings, row.labels[0])); }},
        {shared_meter, [](auto& row) { row.write(row.day.shared_meters[row.labels[0]]); }},
        {telemetry, [](auto& row) { row.write(row.day.telemetry[row.labels[0]]); }},
        {notified_correction, [](auto& row) { row.write(row.day.corrections[row.labels[0]]); }},
        {contract, [](auto& row) { row.write(row.fold.contract_leg(row.values, row.event)); }},
        {declaration, [](auto& row) { row.fold.fold_declared(row); }},
        {transmission_right,
         [](auto& row) { row.write(row.day.rights[{row.labels[0], row.labels[1], row.labels[2]}]); }},
        {link_readings, [](auto& row) { row.write(row.day.link_readings[row.labels[0]]); }},
        {link_schedule, [](auto& row) { row.write(row.day.link_schedules[row.labels[0]]); }},
        {reserve_prices, [](auto& row) { row.write(row.day.reserve_prices[{row.region(), row.category()}]); }},
        {reserve_schedule, [](auto& row) { row.write(row.day.reserve_schedules[{row.labels[0], row.category()}]); }},
        {reserve_results, [](auto& row) { row.fold.fold_result(row.values, row.event); }},
        {non_compliance, [](auto& row) { row.write(row.day.undelivered_reserves[{row.labels[0], row.category()}]); }}};
    if (const auto fold = bodies.find(type)) return fold(inputs, event);
    const auto fold = rows.find(type);
    if (fold == nullptr) throw Discrepancy("a '{}' event has no trading day", event.type);
    for (SeriesReader row(*series_shape(type), event); row.next();) fold({*this, inputs, row, row.labels(), event});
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

  struct FoldedRow {
    DayFold& fold;
    DayInputs& day;
    const SeriesReader& values;
    const Labels& labels;
    const Event& event;

    Region region() const { return from_json<Region>(labels[0]); }
    ReserveCategory category() const { return from_json<ReserveCategory>(labels[1]); }
    void write(auto& curve) const {
      store(values, curve);
      curve.slots |= values.slots();
      curve.events.add(values.slots(), event.position);
    }
  };

  void fold_price(const FoldedRow& row) {
    PriceCurve& curve = entry_in(inputs.prices[from_json<Publication>(row.labels[0])], row.labels[1]);
    marginal_.store(row.values, curve.marginal);
    congestion_.store(row.values, curve.congestion);
    row.write(curve);
  }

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

  void fold_declared(const FoldedRow& row) {
    const auto counts = [&](const Declaration& each) { return each.batch == row.event.batch && each.counts(); };
    if (std::ranges::any_of(declarations_.at({row.labels[0], row.labels[1]}), counts))
      row.write(contract_leg(row.values, row.event));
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
  for_each_in_force(events, [&](EventType type, const Event& event) { fold.fold_event(type, event); });
  fold.rank_results();
  return std::move(fold.inputs);
}

}  // namespace tuos
