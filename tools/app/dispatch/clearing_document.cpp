#include "tools/app/dispatch/clearing_document.hpp"

#include "tools/app/dispatch/clearing_tables.hpp"
#include "tools/dispatch/market_reader.hpp"
#include "tools/io/documents/filing.hpp"

namespace tuos {
namespace {

Power injection_of(const Cleared& cleared) {
  Power total;
  for (const ClearedNode& node : cleared.nodes) total += std::max(node.mw, Power{});
  return total;
}

/// The offers' blocks side by side in order of price, and which of them run.
Chart merit_chart(const IntervalMarket& market, const Cleared& cleared) {
  constexpr int samples = 400;
  struct Stretch {
    double price = 0;
    bool idle = false;
    double mw = 0;
  };
  std::vector<Stretch> stretches;
  double total = 0;
  for (std::size_t i = 0; i < market.units.size(); ++i) {
    const Unit& unit = market.units[i];
    if (unit.bids) continue;
    double running = real(cleared.nodes[i].mw) - unit.energy.from;
    for (const Ladder::Step& step : unit.energy.steps) {
      const double part = std::clamp(running, 0.0, step.mw);
      stretches.insert(stretches.end(), {{step.price, false, part}, {step.price, true, step.mw - part}});
      running -= step.mw;
      total += step.mw;
    }
  }
  std::ranges::stable_sort(stretches, {}, [](const Stretch& each) { return std::pair(each.price, each.idle); });
  Chart chart{.title = "Merit order at " + cleared.interval.text() + ", in pesos per MWh",
              .decimals = Price::decimals,
              .series = {{"Offers"}, {"System price"}},
              .marks = {{"Dispatched"}}};
  auto stretch = stretches.begin();
  double passed = 0;
  for (int i = 0; i < samples && total > 0; ++i) {
    const double mw = total * (i + 0.5) / samples;
    for (; passed + stretch->mw < mw; ++stretch) passed += stretch->mw;
    chart.labels.push_back(group_thousands(std::to_string(std::llround(total * i / samples))) + " MW");
    chart.series[0].values.emplace_back(rounded<Price>(stretch->price).units);
    chart.series[1].values.emplace_back(cleared.nodes.front().at.smp.units);
    chart.marks[0].values.push_back(stretch->idle ? std::nullopt : std::optional<std::int64_t>(1));
  }
  return chart;
}

Chart loading_chart(const Cleared& cleared) {
  constexpr std::size_t most_lines = 8;
  std::vector<std::tuple<Price, Percent, std::string>> lines;
  for (std::size_t i = 0; i < cleared.flows.size(); ++i) {
    const Path& path = cleared.network->paths[i];
    const ClearedFlow& flow = cleared.flows[i];
    const double limit = flow.mw.negative() ? path.limits.least : path.limits.most;
    if (limit != 0) lines.emplace_back(-flow.shadow, -rounded<Percent>(100 * real(flow.mw) / limit), path.id);
  }
  std::ranges::sort(lines);
  lines.resize(std::min(lines.size(), most_lines));
  Chart chart{.title = "The most loaded lines at " + cleared.interval.text() + ", in percent of their limits",
              .bars = true,
              .decimals = Percent::decimals,
              .series = {{"Loading"}},
              .marks = {{"Binding"}}};
  for (const auto& [shadow, loading, id] : lines) {
    chart.labels.push_back(id);
    chart.series[0].values.emplace_back(-loading.units);
    chart.marks[0].values.push_back(shadow.zero() ? std::nullopt : std::optional<std::int64_t>(1));
  }
  return chart;
}

Chart congestion_chart(const std::vector<Cleared>& intervals) {
  constexpr std::size_t most_lines = 4;
  Chart chart{.title = "The most congested lines: shadow prices, in pesos per MWh", .decimals = Price::decimals};
  ByName<std::pair<Price, Chart::Series>> lines;
  for (std::size_t i = 0; i < intervals.size(); ++i) {
    chart.labels.push_back(intervals[i].interval.text().substr(11));
    for (const ClearedItem& item : intervals[i].items) {
      if (item.kind != RunItem::binding_line && item.kind != RunItem::binding_contingency) continue;
      auto& [sum, series] = lines[item.name];
      series.name = item.name;
      series.values.resize(intervals.size(), 0);
      series.values[i] = item.price.units;
      sum += item.price;
    }
  }
  while (!lines.empty() && chart.series.size() < most_lines) {
    const auto dearest = std::ranges::max_element(lines, {}, [](const auto& line) { return line.second.first; });
    chart.series.push_back(std::move(lines.extract(dearest).mapped().second));
  }
  return chart;
}

}  // namespace

std::string file_clearing(const LogView& view, const std::vector<Cleared>& intervals, const std::string& folder) {
  const Cleared& peak = *std::ranges::max_element(intervals, {}, injection_of);
  const IntervalRange span{intervals.front().interval, intervals.back().interval};
  Report body;
  for (const Chart& chart : {merit_chart(MarketReader(view, peak.interval.day).at(peak.interval.slot).market, peak),
                             loading_chart(peak), intervals.size() > 1 ? congestion_chart(intervals) : Chart{}}) {
    if (!chart.labels.empty() && !chart.series.empty()) body.draw(chart);
  }
  body.show(clearing_table({peak}, ClearingTable::constraints).view({"kind", "name", "mw", "price"}),
            "What set the prices at " + peak.interval.text());
  body.data = clearing_table(intervals, ClearingTable::nodes);
  WorkbookWriter book;
  for (const ClearingTable table : {ClearingTable::summary, ClearingTable::constraints, ClearingTable::reserves})
    book.add(name_of(table), clearing_table(intervals, table));
  const Document document{.title = "Dispatch and prices",
                          .clause = "WESM Rules 3.6, on an assumed formulation",
                          .reference = span.text(),
                          .fields = {{"Intervals ending", span.text()}},
                          .body = std::move(body),
                          .provenance = {{"Log position", std::to_string(view.position())}}};
  std::string name = "dispatch-" + (intervals.size() == 1 ? span.text() : span.first.day.text());
  std::erase(name, ':');
  std::ranges::replace(name, ' ', '-');
  return file_document(document, book, folder, name);
}

}  // namespace tuos
