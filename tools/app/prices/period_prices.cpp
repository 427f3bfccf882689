// A period's prices at a glance.

#include "domain/platform/threads.hpp"
#include "settlement/average_prices.hpp"
#include "settlement/weighted_price.hpp"
#include "tools/app/prices/prices.hpp"
#include "tools/io/documents/filing.hpp"
#include "tools/io/documents/statement_document.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

constexpr std::array marked_flags{PriceFlag::substituted, PriceFlag::administered, PriceFlag::capped};
constexpr auto flag_words = name_list("substituted", "administered", "capped");

struct DayPrices {
  std::vector<Curve<std::optional<Price>>> curves;
  std::array<SlotSet, marked_flags.size()> flagged;  ///< At any node.
  SlotSet priced;

  /// The mean of each curve over some slots, and then how many of them have each flag.
  std::vector<std::string> cells(const SlotSet& slots) const {
    std::vector<std::string> row;
    for (const auto& curve : curves) {
      WeightedPrice mean;
      for_each_slot(slots, [&](int slot) {
        if (const std::optional<Price>& price = curve[slot]) mean.add(*price, 1);
      });
      row.push_back(mean.count() > 0 ? mean.value().text() : "");
    }
    for (const SlotSet& each : flagged) row.push_back(std::to_string((each & slots).count()));
    row.push_back(std::to_string((slots & ~priced).count()));
    return row;
  }
};

DayPrices prices_of_day(const DayInputs& inputs, const std::string& node) {
  const PriceBoard board(inputs);
  DayPrices day{.curves = {{}}};
  if (node.empty()) day.curves = {average_price(Average::lwap, board, {}), average_price(Average::gwap, board, {})};
  for (const auto& entry : board.curves()) {
    if (!node.empty() && entry.first != node) continue;
    const PriceCurve& curve = *entry.second;
    day.priced |= curve.slots;
    for_each_slot(curve.slots, [&](int slot) {
      if (!node.empty()) day.curves.front()[slot] = curve.price[slot];
      for (std::size_t i = 0; i < marked_flags.size(); ++i) {
        if (curve.flag[slot] == marked_flags.at(i)) day.flagged.at(i).set(slot);
      }
    });
  }
  return day;
}

Table price_columns(const char* time, const std::vector<std::string_view>& curves) {
  std::vector<TableColumn> columns{{time}};
  for (const std::string_view name : curves) columns.push_back({std::string(name), Cells::decimal});
  for (const std::string_view name : flag_words) columns.push_back({std::string(name), Cells::count});
  columns.push_back({"missing", Cells::count});
  return Table(std::move(columns));
}

Chart hourly_chart(const Table& hours, const std::vector<std::string_view>& curves, const std::vector<Date>& days) {
  Chart chart = chart_of(hours, "Hourly means in pesos per MWh, and below them the hours with a flag", "hour_end",
                         curves, Price::decimals);
  for (std::size_t i = 0; i < chart.labels.size(); ++i)
    chart.labels[i] = fmt::format("{} {}h", short_date(days[i / hours_per_day]), i % hours_per_day + 1);
  if (curves.size() > 1) {
    chart.series[0].name = "LWAP";
    chart.series[1].name = "GWAP";
  }
  for (const std::string_view word : flag_words) {
    Chart::Series& mark = chart.marks.emplace_back(Chart::Series{heading_for(word)});
    for (const auto& row : hours.rows())
      mark.values.push_back(row[hours.index_of(word)] == "0" ? std::nullopt : std::optional<std::int64_t>(1));
  }
  return chart;
}

}  // namespace

Report period_prices(const LogView& view, Period period, const std::string& node, const std::string& folder) {
  std::vector<Date> days = period.days();
  auto prices = parallel_map(days.size(), view.threads(),
                             [&](std::size_t i) { return prices_of_day(view.day_inputs(days[i]), node); });
  if (std::ranges::all_of(prices, [](const DayPrices& day) { return day.priced.none(); }))
    throw Refusal("no prices{} are loaded for {}; import its price files", node.empty() ? "" : " of " + printable(node),
                  period.text());
  for (; prices.back().priced.none(); days.pop_back()) prices.pop_back();
  for (; prices.front().priced.none(); days.erase(days.begin())) prices.erase(prices.begin());
  const auto curves =
      node.empty() ? std::vector<std::string_view>{"lwap", "gwap"} : std::vector<std::string_view>{"price"};
  Table hours = price_columns("hour_end", curves);
  Table daily = price_columns("day", curves);
  const auto add = [](Table& table, const std::string& time, std::vector<std::string> cells) {
    cells.insert(cells.begin(), time);
    table.add(std::move(cells));
  };
  for (std::size_t i = 0; i < days.size(); ++i) {
    add(daily, days[i].text(), prices[i].cells(all_slots()));
    for (int end = slots_per_hour - 1; end < slots_per_day; end += slots_per_hour)
      add(hours, Interval{days[i], end}.text(), prices[i].cells(slots_between(end - slots_per_hour + 1, end)));
  }
  Report report;
  if (days.size() < period.days().size())
    report.announce(fmt::format("Prices are loaded only from {} to {}.", days.front().text(), days.back().text()));
  report.draw(hourly_chart(hours, curves, days));
  report.show(daily, "Daily means, and the intervals with each flag");
  report.data = std::move(hours);
  if (folder.empty()) {
    report.advise(
        compose("Add {} for the chart, or {} for every hour.", input_for("out", "DIR"), input("format", "csv")));
    return report;
  }
  WorkbookWriter book;
  book.add("hours", report.data);
  book.add("days", daily);
  const Document document{
      .title = "Prices and flags",
      .clause = "As the market operator published them",
      .reference = period.text(),
      .fields = {{"Billing period", period.text()}, {"Prices of", node.empty() ? "The whole system" : node}},
      .body = report,
      .provenance = {{"Log position", std::to_string(view.position())}}};
  report.say(file_document(document, book, folder,
                           "prices-" + period.text() + (node.empty() ? "" : "-" + safe_file_name(node))));
  return report;
}

}  // namespace tuos
