#include "tools/app/prices/prices.hpp"

#include "billing/review/price_checks.hpp"
#include "projections/public_lists.hpp"
#include "settlement/average_prices.hpp"
#include "settlement/intervened.hpp"
#include "tools/io/documents/supporting_data.hpp"

namespace tuos {
namespace {

void require_prices(const PriceBoard& prices, const PriceBoard& published, Date day, Report& report) {
  if (prices.curves().empty()) throw Refusal("no prices are loaded for {}; import that day's price files", day.text());
  if (published.provisional_count() > 0) {
    report.warnings.emplace_back(counted(published.provisional_count(), "price") + " still provisional");
  }
}

using PricesByName = std::vector<std::pair<std::string, Curve<std::optional<Price>>>>;

Chart price_chart(const PricesByName& curves, std::string title) {
  Chart chart{.title = std::move(title), .decimals = Price::decimals};
  for (int slot = 0; slot < slots_per_day; ++slot) chart.labels.push_back(Interval{Date{}, slot}.text().substr(11));
  for (const auto& [name, curve] : curves) {
    Chart::Series& series = chart.series.emplace_back(Chart::Series{name});
    for (int slot = 0; slot < slots_per_day; ++slot) {
      const std::optional<Price>& price = curve[slot];
      series.values.push_back(price ? std::optional(price->units) : std::nullopt);
    }
  }
  return chart;
}

}  // namespace

Report average_prices(const LogView& view, Average average, Date day) {
  const DayInputs inputs = view.day_inputs(day);
  const PriceBoard prices(inputs);
  Report report;
  require_prices(prices, prices, day, report);
  const bool by_load = average == Average::lwap;
  PricesByName areas;
  for (const std::string_view name : names_of(Region{})) {
    areas.emplace_back(name, average_price(average, prices, named<Region>(name)));
  }
  areas.emplace_back("SYSTEM", average_price(average, prices, std::nullopt));
  Table table{{"interval_end"}, {"region"}, {"price", Cells::decimal}};
  std::size_t unloaded = 0;
  for (int slot = 0; slot < slots_per_day; ++slot) {
    for (const auto& [name, curve] : areas) {
      if (curve[slot]) table.add({Interval{day, slot}.text(), name, curve[slot]->text()});
    }
    unloaded += areas.back().second[slot] ? 0 : 1;
  }
  if (unloaded > 0)
    report.warnings.emplace_back(counted(unloaded, "interval") + " with no priced " +
                                 (by_load ? "load" : "generation") + " left out");
  report.draw(price_chart(areas, std::string(by_load ? "Load" : "Generator") + "-weighted prices, in pesos per MWh"));
  report.add(std::move(table));
  return report;
}

Report settlement_prices(const LogView& view, Date day, const std::string& node) {
  const MarketDay market(view.day_inputs(day), view.setup());
  const PriceBoard& prices = market.prices;
  // Without these an administered price cannot be computed, and what was published would pass for it.
  std::vector<Gap> gaps = market.gaps.list();
  std::erase_if(gaps, [&](const Gap& gap) {
    return (gap.slots & Intervened(view.reference(), day).slots()).none() || gap.what == Missing::owner ||
           gap.what == Missing::account;
  });
  refuse_gaps(gaps, true, "give the administered prices of " + day.text());
  Report report;
  require_prices(prices, market.published, day, report);
  if (!node.empty() && prices.at(node).slots.none())
    throw Refusal("{} has no price on {}", printable(node), day.text());
  Table table{{"interval_end"}, {"node"}, {"price", Cells::decimal}, {"flag"}, {"event", Cells::count}};
  for (int slot = 0; slot < slots_per_day; ++slot) {
    const std::string end = Interval{day, slot}.text();
    for (const auto& [name, curve] : prices.curves()) {
      if (!curve->slots[slot] || (!node.empty() && name != node)) continue;
      table.add(
          {end, name, curve->price[slot].text(), name_of(curve->flag[slot]), event_list({curve->events.at(slot)})});
    }
  }
  if (!node.empty()) {
    Curve<std::optional<Price>> curve;
    for_each_slot(prices.at(node).slots, [&](int slot) { curve[slot] = prices.at(node).price[slot]; });
    report.draw(price_chart({{node, curve}}, "Settlement prices, in pesos per MWh"));
  }
  report.add(std::move(table));
  return report;
}

Report price_findings(const LogView& view, Date day) {
  constexpr std::size_t most_shown = 10;
  const DayInputs inputs = view.day_inputs(day);
  const PriceBoard prices(inputs);
  Report report;
  require_prices(prices, prices, day, report);
  const PublicLists lists = public_lists_on(view, day);
  const CheckedPrices checked = check_prices(inputs, lists, view.reference());
  report.data = Table{
      {"check"}, {"interval_end"}, {"subject"}, {"published", Cells::decimal}, {"computed", Cells::decimal}, {"note"}};
  Table shown = report.data;
  std::map<std::pair<PriceCheck, std::string>, std::size_t> alike;
  for (const PriceFinding& each : checked.findings) {
    report.data.add(
        {name_of(each.check), Interval{day, each.slot}.text(), each.subject, each.published, each.computed, each.note});
    if (++alike[{each.check, each.note}] <= most_shown) shown.add(report.data.rows().back());
  }
  Table counts{{"check"}, {"compared", Cells::count}, {"findings", Cells::count}};
  for (const auto& [check, count] : checked.compared)
    counts.add({name_of(check), std::to_string(count),
                std::to_string(std::ranges::count(checked.findings, check, &PriceFinding::check))});
  const bool cut = shown.rows().size() < checked.findings.size();
  report.show(std::move(shown));
  report.show(std::move(counts));
  report.say(fmt::format("{} in the prices of {}.",
                         checked.findings.empty() ? "No finding" : counted(checked.findings.size(), "finding"),
                         day.text()));
  if (cut)
    report.advise(compose("The first {} of each sort are shown; {} gives all.", most_shown, input("format", "csv")));
  std::vector<std::string> lacking;
  if (!lists.averages.contains(Average::lwap)) lacking.emplace_back("LWAP");
  if (!lists.averages.contains(Average::gwap)) lacking.emplace_back("GWAP");
  if (lists.summaries.empty()) lacking.emplace_back("regional summary (RTDREG)");
  if (!lacking.empty()) report.announce("Not compared, as the day's file is not loaded: " + joined(lacking) + ".");
  if (!checked.findings.empty()) report.found_difference = true;
  return report;
}

}  // namespace tuos
