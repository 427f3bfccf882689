#include "tools/app/publishing/day_files.hpp"

#include "events/fields.hpp"
#include "projections/series_fold.hpp"
#include "settlement/reserve_holdings.hpp"
#include "tools/dispatch/recorded_run.hpp"

namespace tuos {
namespace {

Curve<std::string> interval_ends(Date day) {
  Curve<std::string> ends;
  for (int slot = 0; slot < slots_per_day; ++slot) ends[slot] = Interval{day, slot}.text();
  return ends;
}

/// A retail node that only follows its off-take point is not named at all.
SlotSet slots_to_publish(const MarketDay& market, const std::string& node, const PriceCurve& used) {
  const NodeDay* at = market.node(node);
  if (at == nullptr || at->node.offtake.empty() || at->published->slots.any()) return used.slots;
  const PriceCurve& leader = market.prices.at(at->node.offtake);
  return used.price == leader.price && used.flag == leader.flag ? SlotSet() : used.slots;
}

/// In the layout of the operator's final prices. A national day has a third of a million rows, so no table holds them.
std::string settlement_prices(const MarketDay& market) {
  const Curve<std::string> ends = interval_ends(market.day);
  std::string text;
  std::array<char, 8 * decimal_room> figures{};
  for (const auto& entry : market.prices.curves()) {
    const PriceCurve& used = *entry.second;
    const PriceCurve& nodal = market.published.at(entry.first);
    std::string names = fmt::format(",{},", name_of(market.region_of(entry.first).value_or(used.region)));
    put_csv_text(names, entry.first);
    for_each_slot(slots_to_publish(market, entry.first, used), [&](int slot) {
      char* end = figures.data();
      for (const std::int64_t units : {+used.price[slot].units, +nodal.schedule[slot].units, +used.marginal[slot].units,
                                       +used.loss[slot].units, +used.congestion[slot].units}) {
        static_assert(Price::decimals == Power::decimals);
        *end++ = ',';
        end = put_decimal(end, units, Price::decimals);
      }
      text.append(ends[slot]).append(names).append(figures.data(), end).append(",");
      text.append(all_names<PriceFlag>.at(static_cast<std::size_t>(used.flag[slot]))).append("\n");
    });
  }
  if (text.empty()) return text;
  return "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,LMP,SCHED_MW,LMP_SMP,LMP_LOSS,LMP_CONGESTION,PRICING_FLAG\n" + text;
}

Table replaced_prices(const MarketDay& market) {
  Table table{{"interval_end"}, {"node"}, {"nodal_price", Cells::decimal}, {"settlement_price", Cells::decimal}};
  for (const auto& entry : market.published.curves()) {
    const PriceCurve& nodal = *entry.second;
    const PriceCurve& used = market.prices.at(entry.first);
    for_each_slot(&used == &nodal ? SlotSet() : nodal.slots, [&](int slot) {
      if (used.price[slot] != nodal.price[slot])
        table.add({Interval{market.day, slot}.text(), entry.first, nodal.price[slot].text(), used.price[slot].text()});
    });
  }
  return table;
}

Table zonal_price_table(const MarketDay& market) {
  std::map<std::pair<std::string, int>, Price> prices;
  for (const NodeDay& at : market.nodes) {
    for (const auto& [slot, derivation] : at.derivations) {
      if (derivation.text == "zone " + at.node.zone && at.prices->flag[slot] != PriceFlag::ordered)
        prices.try_emplace({at.node.zone, slot}, at.prices->price[slot]);
    }
  }
  Table table{{"interval_end"}, {"zone"}, {"price", Cells::decimal}};
  for (const auto& [key, price] : prices) table.add({Interval{market.day, key.second}.text(), key.first, price.text()});
  return table;
}

/// A marginal offer, a start or a ramp would tell what a plant offered.
bool is_published_item(RunItem kind) {
  using enum RunItem;
  return kind != load && kind != flow && kind != start && kind != marginal_offer && kind != binding_ramp;
}

/// Of the recorded runs whose prices are in force.
Table constraint_table(const LogView& view, const MarketDay& market) {
  Table table{{"interval_end"}, {"kind"}, {"name"}, {"mw", Cells::decimal}, {"price", Cells::decimal}};
  if (market.published.curves().empty() || view.day_events(market.day, {EventType::clearing}).empty()) return table;
  std::map<Position, std::optional<RecordedRun>> runs;
  for (int slot = 0; slot < slots_per_day; ++slot) {
    std::set<Position> events;
    for (const auto& entry : market.published.curves()) events.insert(entry.second->events.at(slot));
    events.erase(0);
    const RecordedRun* latest = nullptr;
    for (const Position each : events) {
      const auto [run, is_new] = runs.try_emplace(each);
      if (is_new) run->second = run_behind(view, market.day, each);
      if (run->second) latest = &*run->second;
    }
    for (const ClearedItem& item : latest != nullptr ? latest->items(slot) : std::vector<ClearedItem>()) {
      if (is_published_item(item.kind))
        table.add(
            {Interval{market.day, slot}.text(), name_of(item.kind), item.name, item.mw.text(), item.price.text()});
    }
  }
  return table;
}

/// A series with two labels and a column of MW.
Table series_table(const LogView& view, Date day, EventType type, const std::array<const char*, 4>& headings) {
  Table table{{headings[0]}, {headings[1]}, {headings[2]}, {headings[3], Cells::decimal}};
  for (const auto& entry : fold_series(*series_shape(type), view.day_events(day, {type}))) {
    for_each_slot(entry.second.slots, [&](int slot) {
      table.add({Interval{day, slot}.text(), entry.first.at(0), entry.first.at(1),
                 Power{entry.second.columns.front()[slot]}.text()});
    });
  }
  return table;
}

template <class Number>
std::string text_or_blank(const std::optional<Number>& value) {
  return value ? value->text() : "";
}

}  // namespace

void add_price_files(const MarketDay& market, PublicFiles& files) {
  if (std::string prices = settlement_prices(market); !prices.empty())
    files.push_back({"prices.csv", std::move(prices), true});
  add_file(files, "replaced-prices.csv", replaced_prices(market));
  add_file(files, "zonal-prices.csv", zonal_price_table(market));
  Table areas{{"node"}, {"reserve_region"}, {"zone"}};
  for (const auto& [node, curve] : market.published.curves()) {
    const NodeDay* at = market.node(node);
    areas.add({node, name_of(market.region_of(node).value_or(curve->region)), at != nullptr ? at->node.zone : ""});
  }
  add_file(files, "zones-and-regions.csv", areas);
}

void add_reserve_files(const LogView& view, const MarketDay& market, PublicFiles& files) {
  const Curve<std::string> ends = interval_ends(market.day);
  Table prices{{"TIME_INTERVAL"}, {"REGION_NAME"}, {"COMMODITY_TYPE"}, {"PRICE", Cells::decimal}};
  for (const auto& entry : market.inputs.reserve_prices) {
    for_each_slot(entry.second.slots, [&](int slot) {
      prices.add(
          {ends[slot], name_of(entry.first.first), name_of(entry.first.second), entry.second.value[slot].text()});
    });
  }
  add_file(files, "reserve-prices.csv", prices, true);
  add_file(files, "reserve-requirements.csv",
           series_table(view, market.day, EventType::reserve_requirement,
                        {"interval_end", "region", "reserve", "requirement_mw"}));
  if (market.inputs.reserve_schedules.empty() && market.inputs.published_reserves.empty()) return;

  MarketDay again(market.inputs, market.setup, Pricing::before_administration);
  Table schedules{
      {"TIME_INTERVAL"},        {"REGION_NAME"}, {"RESOURCE_NAME"}, {"COMMODITY_TYPE"}, {"SCHEDULE", Cells::decimal},
      {"PRICE", Cells::decimal}};
  for (const ReserveHolding& held : reserve_holdings(again)) {
    for_each_slot(held.schedule->slots, [&](int slot) {
      schedules.add({ends[slot], name_of(held.at->node.region.value()), held.at->node.id, name_of(held.category),
                     held.schedule->scheduled[slot].text(), held.prices->value[slot].text()});
    });
  }
  add_file(files, "reserve-schedules.csv", schedules, true);
}

void add_dispatch_files(const LogView& view, const MarketDay& market, PublicFiles& files) {
  add_file(files, "constraints.csv", constraint_table(view, market));
  Table outages{{"line"}, {"first_interval_end"}, {"last_interval_end"}};
  for (const auto& [id, outage] : view.grid().outages) {
    if (outage.intervals.days().contains(market.day))
      outages.add({outage.line, outage.intervals.first.text(), outage.intervals.last.text()});
  }
  add_file(files, "outages.csv", outages);
  add_file(files, "must-run.csv",
           series_table(view, market.day, EventType::must_run,
                        {"TIME_INTERVAL", "RESOURCE_NAME", "CATEGORY", "SO_MW_INSTRUCTION"}));
}

PublicFile shared_amounts_file(Date day, const std::vector<SharedAmount>& shares) {
  std::vector<TableColumn> columns;
  for (const char* name : {"day", "market", "charge", "item", "shared_by", "first_interval_end", "last_interval_end",
                           "regions", "except_nodes"})
    columns.push_back({name});
  for (const char* name : {"amount", "total", "rate", "rounds_up_from", "lowest_component"})
    columns.push_back({name, Cells::decimal});
  Table table(std::move(columns));
  for (const SharedAmount& each : shares) {
    std::vector<std::string> regions;
    for (const Region region : each.regions) regions.push_back(name_of(region));
    table.add({day.text(), name_of(each.market), name_of(each.charge), each.item, name_of(each.basis),
               each.intervals.first.text(), each.intervals.last.text(), joined(regions, " "),
               each.except.empty() ? "" : to_body(each.except), text_or_blank(each.amount), text_or_blank(each.total),
               each.rate.text(), text_or_blank(each.rounds_up_from), text_or_blank(each.lowest)});
  }
  return {"shared-amounts.csv", table.csv(), true};
}

}  // namespace tuos
