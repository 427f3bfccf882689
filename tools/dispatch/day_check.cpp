#include "tools/dispatch/day_check.hpp"

#include "domain/platform/threads.hpp"
#include "settlement/price_board.hpp"
#include "tools/dispatch/clearing.hpp"

namespace tuos {
namespace {

using DispatchFindings = std::vector<DispatchFinding>;

std::vector<int> listed_slots(const SlotSet& slots) {
  std::vector<int> all;
  for_each_slot(slots, [&](int slot) { all.push_back(slot); });
  return all;
}

/// A run ramps from its own last interval, or else from the log's. Only if there is neither is its word taken.
ByName<Power> starts_of(const LogView& then, const RecordedRun& run, int slot) {
  ByName<Power> starts;
  if (slot > 0 && run.slots[slot - 1]) {
    for (const auto& [labels, row] : run.series.prices) starts[labels[1]] = {row.columns[schedule_column][slot - 1]};
    return starts;
  }
  starts = schedules_in_log(then, later({run.day, slot}, -1));
  if (!starts.empty()) return starts;
  for (const ClearedItem& item : run.items(slot)) {
    if (item.kind == RunItem::start) starts[item.name] = item.mw;
  }
  return starts;
}

class PublishedCheck {
 public:
  PublishedCheck(const LogView& now, const DayInputs& inputs, const PriceBoard& prices)
      : inputs_(inputs),
        prices_(prices),
        reader_(now, inputs.day),
        eve_(schedules_in_log(now, later({inputs.day, 0}, -1))),
        tolerance_(real(now.reference().rules.number<Power>(Parameter::tolerance_mw, inputs.day))) {}

  void check(int slot, CheckedDispatch& checked) const {
    IntervalMarket market = reader_.at(slot).market;
    std::map<ReserveMarket, Price> reserve_prices;
    for (const auto& [reserve, series] : inputs_.reserve_prices) {
      if (series.slots[slot]) reserve_prices[reserve] = series.value[slot];
    }
    for (std::size_t i = 0; i < market.units.size(); ++i) {
      Unit& unit = market.units[i];
      const PriceCurve& curve = prices_.at(unit.node);
      // Without its forecast, the part of a load that was bid cannot be told from the rest.
      if (unit.energy.empty() || !curve.slots[slot] || (unit.bids && !reader_.has_forecast(unit.node, slot))) continue;
      if (curve.flag[slot] != PriceFlag::ok && curve.flag[slot] != PriceFlag::none &&
          curve.flag[slot] != PriceFlag::error) {
        checked.replaced.set(slot);
        continue;
      }
      if (slot > 0 && curve.slots[slot - 1]) unit.start = curve.schedule[slot - 1];
      if (slot == 0 && eve_.contains(unit.node)) unit.start = eve_.at(unit.node);
      ++checked.offers;
      if (auto finding = check_merit(market, i, node_of(unit, curve, slot), reserve_prices, unit.forecast, tolerance_))
        checked.findings.push_back(std::move(*finding));
    }
  }

 private:
  ClearedNode node_of(const Unit& unit, const PriceCurve& curve, int slot) const {
    ClearedNode node{.node = unit.node, .region = curve.region, .mw = curve.schedule[slot], .at = {curve.price[slot]}};
    for (const ReserveCategory category : all_reserves) {
      for (const auto* schedules : {&inputs_.published_reserves, &inputs_.reserve_schedules}) {
        const ReserveSchedule* schedule = find_in(*schedules, std::pair(unit.node, category));
        if (schedule != nullptr && schedule->slots[slot]) node.reserves.of(category) = schedule->scheduled[slot];
      }
    }
    return node;
  }

  const DayInputs& inputs_;
  const PriceBoard& prices_;
  MarketReader reader_;
  ByName<Power> eve_;
  double tolerance_;
};

}  // namespace

DispatchFindings check_run(const LogView& now, const RecordedRun& run, const SlotSet& slots) {
  const LogView then = now.at(run.solved_on);
  const MarketReader reader(then, run.day);
  const std::vector<int> asked = listed_slots(slots & run.slots);
  const auto check = [&](std::size_t i) {
    MarketReading reading = reader.at(asked[i]);
    IntervalMarket& market = reading.market;
    if (!reading.gaps.empty())
      return DispatchFindings{{DispatchCheck::feasible, market.interval, "inputs", reading.gaps.lines(1).front()}};
    const ByName<Power> starts = market.has_ramps() ? starts_of(then, run, asked[i]) : ByName<Power>();
    for (Unit& unit : market.units) {
      if (const Power* start = find_in(starts, unit.node)) unit.start = *start;
    }
    return check_result(market, run.result(market));
  };
  DispatchFindings all;
  for (const DispatchFindings& some : parallel_map(asked.size(), now.threads(), check))
    all.insert(all.end(), some.begin(), some.end());
  return all;
}

CheckedDispatch check_dispatch(const LogView& now, Date day) {
  const DayInputs inputs = now.day_inputs(day);
  const PriceBoard prices(inputs);
  if (prices.curves().empty())
    throw Refusal("no prices are loaded for {}; import them, or record them with {}", day.text(), advice(Op::clear));
  std::map<Position, SlotSet> by_event;
  for (const auto& entry : prices.curves())
    for_each_slot(entry.second->slots, [&](int slot) { by_event[entry.second->events.at(slot)].set(slot); });
  CheckedDispatch checked;
  const Selection runs{.up_to = now.position(),
                       .days = DateRange{day, day},
                       .types = {name_of(EventType::clearing)},
                       .without_blocks = true};
  for (const Event& event : now.source().read(runs)) {
    SlotSet in_force;
    for (auto at = by_event.lower_bound(event.batch); at != by_event.end() && at->first < event.position;
         at = by_event.erase(at))
      in_force |= at->second;
    checked.recorded |= in_force;
    if (in_force.any())
      std::ranges::copy(check_run(now, RecordedRun(now, event), in_force), std::back_inserter(checked.findings));
  }
  for (const auto& entry : by_event) checked.published |= entry.second;
  if (checked.published.any()) {
    const PublishedCheck published(now, inputs, prices);
    for_each_slot(checked.published, [&](int slot) { published.check(slot, checked); });
  }
  std::ranges::stable_sort(checked.findings, {}, &DispatchFinding::interval);
  return checked;
}

}  // namespace tuos
