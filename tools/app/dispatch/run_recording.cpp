#include "tools/app/dispatch/run_recording.hpp"

#include "events/fields.hpp"
#include "events/reference_events.hpp"
#include "settlement/price_board.hpp"
#include "tools/dispatch/day_check.hpp"

namespace tuos {
namespace {

/// How a run differs from the prices and schedules that settlement has.
struct ReplacedPrices {
  ReplacedPrices(const std::vector<Cleared>& intervals, const DayInputs& inputs) {
    const PriceBoard held(inputs);
    for (const Cleared& cleared : intervals) {
      const int slot = cleared.interval.slot;
      slots.set(slot);
      for (const ClearedNode& node : cleared.nodes) {
        const PriceCurve& curve = held.at(node.node);
        if (!curve.slots[slot] || curve.price[slot] != node.at.price) repriced.set(slot);
        if (!curve.slots[slot]) continue;
        events.insert(curve.events.at(slot));
        if (curve.flag[slot] != PriceFlag::ok && curve.flag[slot] != PriceFlag::none)
          flags.insert(name_of(curve.flag[slot]));
        const BusPrice was{curve.price[slot], curve.marginal[slot], curve.loss[slot], curve.congestion[slot]};
        if (was == node.at && curve.schedule[slot] == node.mw && curve.flag[slot] == PriceFlag::ok) continue;
        replaced.set(slot);
        if (const Wide change = magnitude((node.at.price - was.price).units); change > largest) {
          largest = change;
          example = fmt::format("; the largest change is at {} at {}, from {} to {}", node.node,
                                cleared.interval.text(), was.price.text(), node.at.price.text());
        }
      }
      for (const auto& [reserve, price] : cleared.reserve_prices) {
        const Series<Price>& was = value_in(inputs.reserve_prices, reserve);
        if (was.slots[slot] && was.value[slot] != price) replaced.set(slot);
      }
    }
  }

  SlotSet slots;
  SlotSet repriced;  ///< Where a price changes or is new.
  SlotSet replaced;  ///< Where anything that was there changes.
  std::set<Position> events;
  std::set<std::string> flags;
  Wide largest = 0;
  std::string example;
};

/// Whether `held` says, in these slots, all that `given` does and no more. The first `skipped` labels do not count.
bool says_the_same(const SeriesSet& given, const SeriesSet& held, const SlotSet& slots, std::ptrdiff_t skipped) {
  const auto flattened = [&](const SeriesSet& all) {
    std::map<Labels, std::vector<std::int64_t>> values;
    for (const auto& entry : all) {
      if ((entry.second.slots & slots).none()) continue;
      std::vector<std::int64_t>& row = values[{entry.first.begin() + skipped, entry.first.end()}];
      for_each_slot(entry.second.slots & slots, [&](int slot) {
        row.push_back(slot);
        for (const Column& column : entry.second.columns) row.push_back(column[slot]);
      });
    }
    return values;
  };
  return flattened(given) == flattened(held);
}

/// The run in force that has this same result, if there is one.
std::optional<Position> same_run(const LogView& now, Date day, const RunSeries& series, const ReplacedPrices& change) {
  if (change.repriced.any() || change.replaced.any() || change.events.empty()) return std::nullopt;
  const std::optional<RecordedRun> run = run_behind(now, day, *change.events.begin());
  if (!run || *change.events.rbegin() > run->event ||
      !says_the_same(series.details, run->series.details, change.slots, 1) ||
      !says_the_same(series.reserves, run->series.reserves, change.slots, 0))
    return std::nullopt;
  return run->event;
}

/// A provider that an earlier result scheduled, and that this run has no offer from, is scheduled at zero.
void zero_absent_providers(const LogView& now, const std::vector<Cleared>& intervals, SeriesSet& reserves) {
  const Date day = intervals.front().interval.day;
  for (const auto& [labels, held] :
       fold_series(*series_shape(EventType::reserve_results), now.day_events(day, {EventType::reserve_results}))) {
    const ReserveMarket reserve{from_json<Region>(labels[1]), from_json<ReserveCategory>(labels[3])};
    const Labels ours{name_of(Publication::final), labels[1], labels[2], labels[3]};
    for (const Cleared& cleared : intervals) {
      const int slot = cleared.interval.slot;
      const Price* price = find_in(cleared.reserve_prices, reserve);
      if (price == nullptr || !held.slots[slot] || value_in(reserves, ours).slots[slot]) continue;
      PlainSeries& row = reserves[ours];
      row.columns.resize(2);
      row.slots.set(slot);
      row.columns[1][slot] = price->units;
    }
  }
}

/// As with an imported re-run, a notice ends only where a price changes.
std::vector<Event> notice_ends(const Orders& orders, Date day, const ReplacedPrices& change, Report& report) {
  std::vector<Event> events;
  for (const auto& [id, notice] : orders.pricing_errors) {
    const SlotSet standing = notice.version == 1 ? SlotSet() : orders.unended(notice, day) & change.slots;
    const SlotSet ended = standing & change.repriced;
    for (int first = 0; first < slots_per_day; ++first) {
      if (!ended[first]) continue;
      int last = first;
      while (last + 1 < slots_per_day && ended[last + 1]) ++last;
      events.push_back(to_event(PricingErrorEnd{id, {{day, first}, {day, last}}, true}));
      first = last;
    }
    if (ended.any())
      report.announce(
          fmt::format("This ends the pricing error notice {} in {}.", id, counted(ended.count(), "interval")));
    if (ended == standing) continue;
    report.warnings.push_back(
        compose("the pricing error notice {} still stands in {} whose prices this run does not change; correct the "
                "inputs first, or see {}",
                id, counted((standing & ~ended).count(), "interval"), advice(Op::pricing_error_end)));
  }
  return events;
}

}  // namespace

void record_clearing(UnitOfWork& work, const std::vector<Cleared>& intervals, Report& report) {
  const LogView& now = work.before;
  const Date day = intervals.front().interval.day;
  RunSeries series(intervals, now.position());
  zero_absent_providers(now, intervals, series.reserves);
  const ReplacedPrices change(intervals, now.day_inputs(day));
  std::vector<Event> ends = notice_ends(now.reference().orders, day, change, report);
  if (const auto same = same_run(now, day, series, change)) {
    report.announce(fmt::format("The same result is in force from event {}; nothing was recorded.", *same));
    return;
  }
  // What replay would reject must never enter the log.
  const std::vector<DispatchFinding> findings = check_run(now, RecordedRun(day, now.position(), series), change.slots);
  if (!findings.empty()) {
    throw Discrepancy("nothing was recorded, because the solver's result for {} fails its check at {}: {}",
                      findings.front().interval.text(), findings.front().subject, findings.front().detail);
  }
  if (change.replaced.any()) {
    work.caution(fmt::format("this replaces the published prices or schedules of {} on {}{}{}",
                             counted(change.replaced.count(), "interval"), day.text(),
                             change.flags.empty() ? "" : ", some flagged " + joined(change.flags), change.example));
  }
  for (Event& event : series.events(day)) work.append(event);
  for (Event& event : ends) work.append(event);
  work.commit();
  report.announce(fmt::format("Recorded {} as batch {}, solved on the log up to position {}.",
                              counted(intervals.size(), "interval"), now.position() + 1, now.position()));
}

}  // namespace tuos
