#include "tools/app/trading/quantities.hpp"

#include "domain/platform/threads.hpp"
#include "projections/day_fold.hpp"
#include "tools/app/gate/answers.hpp"

namespace tuos {
namespace {

/// By the cells that name each: a node, or a seller and a buyer.
using DayCurves = std::map<std::vector<std::string>, ReadingCurve>;

struct Quantity {
  void add(const Quantity& more) { *this = {intervals + more.intervals, estimated + more.estimated, mwh + more.mwh}; }

  std::size_t intervals = 0;
  std::size_t estimated = 0;
  Energy mwh;
};

Quantity quantity_in(const ReadingCurve& curve, const SlotSet& slots) {
  Quantity sum{.intervals = slots.count(), .estimated = (slots & curve.estimated).count()};
  for_each_slot(slots, [&](int slot) { sum.mwh += curve.flow[slot]; });
  return sum;
}

struct QuantityQuestion {
  const std::vector<Date>& days;
  std::vector<TableColumn> names;
  bool is_about_one = false;
  std::string what;
  std::function<DayCurves(Date)> curves_on;
};

/// By name and then by day or interval; and the same over all names, for the chart.
struct QuantitySums {
  std::map<std::pair<std::vector<std::string>, std::string>, Quantity> rows;
  ByName<Energy> in_time;
};

QuantitySums quantities_on(Date day, const QuantityQuestion& asked) {
  QuantitySums found;
  for (const auto& [names, curve] : asked.curves_on(day)) {
    const auto add = [&, &whose = names](const std::string& when, const Quantity& quantity) {
      found.rows[{whose, asked.is_about_one ? when : ""}].add(quantity);
      found.in_time[when] += quantity.mwh;
    };
    if (asked.days.size() > 1) {
      add(day.text(), quantity_in(curve, curve.slots));
      continue;
    }
    for_each_slot(curve.slots, [&, &values = curve](int slot) {
      add(Interval{day, slot}.text(), quantity_in(values, SlotSet().set(slot)));
    });
  }
  return found;
}

Report quantity_report(const LogView& view, const QuantityQuestion& asked) {
  QuantitySums all;
  for (const QuantitySums& day : parallel_map(asked.days.size(), view.threads(),
                                              [&](std::size_t i) { return quantities_on(asked.days[i], asked); })) {
    for (const auto& [key, quantity] : day.rows) all.rows[key].add(quantity);
    all.in_time.insert(day.in_time.begin(), day.in_time.end());
  }
  const std::string time = asked.days.size() > 1 ? "day" : "interval_end";
  std::vector<TableColumn> columns = asked.names;
  if (asked.is_about_one) columns.push_back({time});
  columns.insert(columns.end(), {{"mwh", Cells::decimal}, {"intervals", Cells::count}, {"estimated", Cells::count}});
  Table table(columns);
  for (const auto& [key, quantity] : all.rows) {
    std::vector<std::string> row = key.first;
    if (asked.is_about_one) row.push_back(key.second);
    row.insert(row.end(), {quantity.mwh.text(), std::to_string(quantity.intervals),
                           quantity.estimated == 0 ? "" : std::to_string(quantity.estimated)});
    table.add(std::move(row));
  }
  // A time with no value stays on the chart as a gap.
  Chart chart{.title = asked.days.size() > 1 ? "MWh by day" : "MWh by interval",
              .bars = asked.days.size() > 1,
              .decimals = Energy::decimals,
              .series = {{"MWh"}}};
  for (std::size_t i = 0; i < (chart.bars ? asked.days.size() : slots_per_day); ++i) {
    const std::string when =
        chart.bars ? asked.days[i].text() : Interval{asked.days.front(), static_cast<int>(i)}.text();
    const Energy* mwh = find_in(all.in_time, when);
    chart.labels.push_back(when.substr(chart.bars ? 5 : 11));
    chart.series[0].values.push_back(mwh == nullptr ? std::nullopt : std::optional(mwh->units));
  }
  Report report;
  if (!table.empty()) {
    report.say(fmt::format("The {} in force for {}. A whole day has {} intervals.", asked.what, days_text(asked.days),
                           slots_per_day));
    report.draw(std::move(chart));
  }
  return listing(std::move(table), fmt::format("There are no {} for {}.", asked.what, days_text(asked.days)), report);
}

}  // namespace

Report show_readings(const LogView& view, const Viewer& viewer, const std::vector<Date>& days,
                     const std::string& node) {
  const auto curves_on = [&](Date day) {
    Selection selection{
        .days = DateRange{day, day},
        .types = type_names(std::array{EventType::readings, EventType::shared_meter, EventType::voiding})};
    if (!node.empty()) selection.subject = node;
    std::vector<Event> events = view.source().read(selection);
    std::erase_if(events, [&](const Event& each) { return type_of(each) != EventType::voiding && !viewer.sees(each); });
    const DayInputs inputs = fold_day(day, events, view.reference());
    DayCurves curves;
    for (const auto* series : {&inputs.shared_meters, &inputs.readings}) {
      for (const auto& [name, curve] : *series) curves[{name}] = curve;
    }
    return curves;
  };
  Report report = quantity_report(view, {days, {{"node"}}, !node.empty(), "readings", curves_on});
  if (!report.data.empty()) report.say("Injection is positive, and withdrawal is negative.");
  return report;
}

Report show_contracts(const LogView& view, const Viewer& viewer, const std::vector<Date>& days,
                      const ContractParties& parties) {
  const auto curves_on = [&](Date day) {
    const auto events = view.day_events(
        day, {EventType::contract, EventType::declaration, EventType::confirmation, EventType::nullification});
    DayCurves curves;
    for (const auto& [pair, legs] : fold_day(day, events, view.reference()).contracts) {
      if ((!parties.seller.empty() && pair.seller != parties.seller) ||
          (!parties.buyer.empty() && pair.buyer != parties.buyer) ||
          (!viewer.sees_account(pair.seller, day) && !viewer.sees_account(pair.buyer, day)))
        continue;
      ReadingCurve& sum = curves[{pair.seller, pair.buyer}];
      for (const auto& leg : legs) {
        for_each_slot(leg.second.slots, [&](int slot) { sum.flow[slot] += leg.second.value[slot]; });
        sum.slots |= leg.second.slots;
      }
    }
    return curves;
  };
  return quantity_report(view, {days,
                                {{"seller"}, {"buyer"}},
                                !parties.seller.empty() && !parties.buyer.empty(),
                                "contract quantities",
                                curves_on});
}

}  // namespace tuos
