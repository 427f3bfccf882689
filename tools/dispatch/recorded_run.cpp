#include "tools/dispatch/recorded_run.hpp"

#include "events/fields.hpp"

namespace tuos {
namespace {

enum DetailColumn : std::uint8_t { detail_mw, detail_price, detail_offer };
const char* const final_publication = "final";

void set_values(PlainSeries& series, int slot, std::initializer_list<std::int64_t> values) {
  series.columns.resize(values.size());
  series.slots.set(slot);
  auto column = series.columns.begin();
  for (const std::int64_t value : values) (*column++)[slot] = value;
}

void add_events(EventType type, Date day, const SeriesSet& all, std::vector<Event>& events) {
  const SeriesShape& shape = *series_shape(type);
  std::map<std::string, std::vector<SeriesRow>> by_subject;
  for (const auto& [labels, series] : all) {
    const SeriesRow row{&labels, series.slots, series.columns};
    by_subject[subject_of(shape, row)].push_back(row);
  }
  for (const auto& entry : by_subject) events.push_back(series_event(shape, day, entry.second));
}

const PlainSeries& recorded_row(const SeriesSet& all, const Labels& labels, int slot) {
  const PlainSeries& series = value_in(all, labels);
  if (!series.slots[slot]) throw Discrepancy("the run has recorded nothing for {}", labels.back());
  return series;
}

}  // namespace

RunSeries::RunSeries(const std::vector<Cleared>& intervals, Position solved_on) {
  const std::string position = std::to_string(solved_on);
  for (const Cleared& cleared : intervals) {
    const int slot = cleared.interval.slot;
    const auto add_detail = [&](const ClearedItem& item) {
      set_values(details[{position, name_of(item.kind), item.name}], slot,
                 {item.mw.units, item.price.units, item.offer});
    };
    Power load;
    for (const ClearedNode& node : cleared.nodes) {
      const BusPrice& at = node.at;
      if (std::ranges::any_of(std::array{at.price, at.smp, at.loss, at.congestion},
                              [](Price each) { return magnitude(each.units) > largest_price.units; }))
        throw Refusal("the price of {} at {} is too large to record", node.node, cleared.interval.text());
      set_values(prices[{final_publication, node.node}], slot,
                 {0, at.smp.units, at.loss.units, at.congestion.units, node.mw.units, static_cast<int>(PriceFlag::ok),
                  static_cast<int>(node.region)});
      load -= std::min(node.mw, Power{});
      for (const ReserveCategory category : all_reserves) {
        const std::optional<Power>& mw = node.reserves.of(category);
        if (!mw) continue;
        set_values(reserves[{final_publication, name_of(node.region), node.node, name_of(category)}], slot,
                   {mw->units, cleared.reserve_prices.at({node.region, category}).units});
      }
    }
    add_detail({RunItem::load, whole_system, load});
    for (std::size_t i = 0; i < cleared.flows.size(); ++i)
      add_detail({RunItem::flow, cleared.network->paths[i].id, cleared.flows[i].mw});
    std::ranges::for_each(cleared.items, add_detail);
  }
}

RunSeries::RunSeries(const std::vector<Event>& batch)
    : prices(fold_series(*series_shape(EventType::prices), batch)),
      reserves(fold_series(*series_shape(EventType::reserve_results), batch)),
      details(fold_series(*series_shape(EventType::clearing), batch)) {}

std::vector<Event> RunSeries::events(Date day) const {
  std::vector<Event> all;
  add_events(EventType::prices, day, prices, all);
  add_events(EventType::reserve_results, day, reserves, all);
  add_events(EventType::clearing, day, details, all);
  return all;
}

RecordedRun::RecordedRun(Date its_day, Position position, RunSeries given)
    : day(its_day), solved_on(position), series(std::move(given)) {
  for (const auto& entry : series.details) slots |= entry.second.slots;
}

RecordedRun::RecordedRun(const LogView& view, const Event& clearing)
    : RecordedRun(clearing.trading_day.value_or(dawn), clearing.batch - 1,
                  RunSeries(view.source().read({.after = clearing.batch - 1, .up_to = clearing.position}))) {
  event = clearing.position;
  if (!clearing.trading_day || Json::parse(clearing.body)["solved_on"].text() != std::to_string(solved_on))
    throw Discrepancy("event {} was not solved on the log before it", event);
}

std::vector<ClearedItem> RecordedRun::items(int slot) const {
  std::vector<ClearedItem> all;
  for (const auto& [labels, row] : series.details) {
    if (!row.slots[slot] || labels[1] == "flow" || labels[1] == "load") continue;
    all.push_back({from_json<RunItem>(labels[1]),
                   labels[2],
                   {row.columns[detail_mw][slot]},
                   {row.columns[detail_price][slot]},
                   row.columns[detail_offer][slot]});
  }
  std::ranges::stable_sort(all, {}, &ClearedItem::kind);
  return all;
}

Cleared RecordedRun::result(const IntervalMarket& market) const {
  const int slot = market.interval.slot;
  Cleared cleared{.interval = market.interval, .network = market.network, .items = items(slot)};
  for (const Unit& unit : market.units) {
    const PlainSeries& row = recorded_row(series.prices, {final_publication, unit.node}, slot);
    ClearedNode& node =
        cleared.nodes.emplace_back(ClearedNode{unit.node, unit.bus, unit.region, {row.columns[schedule_column][slot]}});
    for (const PriceColumn part : {residual_column, smp_column, loss_column, congestion_column})
      node.at.price += {row.columns[part][slot]};
    for (const ReserveCategory category : all_reserves) {
      if (series.reserves.empty()) break;
      const PlainSeries& reserve =
          value_in(series.reserves, Labels{final_publication, name_of(unit.region), unit.node, name_of(category)});
      if (!reserve.slots[slot]) continue;
      node.reserves.of(category) = Power{reserve.columns[0][slot]};
      cleared.reserve_prices[{unit.region, category}] = {reserve.columns[1][slot]};
    }
  }
  const std::string position = std::to_string(solved_on);
  for (const Path& path : market.network->paths)
    cleared.flows.push_back(
        {{recorded_row(series.details, {position, name_of(RunItem::flow), path.id}, slot).columns[detail_mw][slot]}});
  return cleared;
}

std::optional<RecordedRun> run_behind(const LogView& view, Date day, Position prices) {
  const Selection later{.after = prices,
                        .up_to = view.position(),
                        .days = DateRange{day, day},
                        .types = {name_of(EventType::clearing)},
                        .without_blocks = true};
  const std::vector<Event> runs = view.source().read(later);
  if (runs.empty() || runs.front().batch > prices) return std::nullopt;
  return RecordedRun(view, runs.front());
}

}  // namespace tuos
