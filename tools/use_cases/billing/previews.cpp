#include "tools/use_cases/billing/previews.hpp"

#include "settlement/intervened.hpp"
#include "settlement/load_weighted_price.hpp"
#include "tools/documents/supporting_data.hpp"

namespace tuos {
namespace {

void require_prices(const PriceBoard& prices, const PriceBoard& published, Date day, Report& report) {
  if (prices.curves().empty()) throw Refusal("no prices are loaded for {}; import that day's price files", day.text());
  if (published.provisional_count() > 0) {
    report.warnings.push_back(counted(published.provisional_count(), "price") + " still provisional");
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

std::string scope_of(const PreviewRequest& request) {
  return request.day ? request.day->text() : request.period.text();
}

PeriodResult settle_preview(const Snapshot& snapshot, const PreviewRequest& request) {
  PeriodResult settled =
      snapshot.supposing(request.supposed).settle(days_of(request.period, request.day), request.quantities);
  refuse_gaps(settled.gaps(), true, "settle " + scope_of(request));
  if (!settled.traded() && request.quantities == Quantities::schedule) {
    throw Refusal(
        "there is nothing to settle: no prices are loaded for {}, and the schedules come with them; import "
        "the price files",
        scope_of(request));
  }
  if (!settled.traded()) {
    throw Refusal(
        "there is nothing to settle in {}: no node is registered and no contract is loaded. Import them, or "
        "try --quantities schedule.",
        scope_of(request));
  }
  return settled;
}

Report preview_lines(const Snapshot& snapshot, const PreviewRequest& request) {
  const PeriodResult settled = settle_preview(snapshot, request);
  Table table{{"account"}, {"charge"}, {"mwh", Cells::decimal}, {"amount", Cells::decimal}, {"note"}};
  Money surplus;
  for (const auto& [key, line] : by_account(close_lines(settled.amounts()))) {
    if (!is_trading(key.charge) && !is_memo(key.charge)) continue;
    table.add({key.account, name_of(key.charge), quantity_text(key.charge, line.mwh), line.amount.text(),
               memo_text(key.charge)});
    if (key.charge == Charge::surplus) surplus += line.amount;
  }
  Report report;
  report.add(std::move(table));
  report.say(
      fmt::format("A preview of {} at log position {}, with a surplus of {}. A positive amount is paid to the member.",
                  scope_of(request), snapshot.position(), pesos(surplus)));
  report.warn(settled.cautions());
  return report;
}

Report what_if(const Snapshot& snapshot, const PreviewRequest& base, const std::vector<Setting>& alternative) {
  PreviewRequest other = base;
  other.supposed = alternative;
  const PeriodResult settled = settle_preview(snapshot, base);
  const std::array sides{close_lines(settled.amounts()), close_lines(settle_preview(snapshot, other).amounts())};
  // By account and charge. No charge stands for the total.
  ByName<std::map<std::optional<Charge>, std::array<Money, 2>>> accounts;
  for (std::size_t side = 0; side < sides.size(); ++side) {
    for (const auto& [key, line] : sides[side]) {
      if (is_memo(key.charge)) continue;
      accounts[key.account][key.charge][side] += line.amount;
      accounts[key.account][std::nullopt][side] += line.amount;
    }
  }
  Report report;
  report.data = Table{
      {"account"}, {"charge"}, {"base", Cells::decimal}, {"alternative", Cells::decimal}, {"gain", Cells::decimal}};
  Money moved;
  for (const auto& [account, charges] : accounts) {
    for (const auto& [charge, amounts] : charges) {
      report.data.add({account, charge ? name_of(*charge) : "total", amounts[0].text(), amounts[1].text(),
                       (amounts[1] - amounts[0]).text()});
      if (!charge) moved += std::max(amounts[1] - amounts[0], Money{});
    }
  }
  report.show(report.data.view({"account", "base", "alternative", "gain"}, "charge", "total"));
  report.say(fmt::format(
      "In {}, before tax, the alternative moves {} from those who lose to those who gain. Nothing was recorded.",
      scope_of(base), pesos(moved)));
  report.say("CSV and JSON also give every charge.");
  report.warn(settled.cautions());
  return report;
}

Report load_weighted_prices(const Snapshot& snapshot, Date day) {
  const DayInputs inputs = snapshot.day_inputs(day);
  const PriceBoard prices(inputs);
  Report report;
  require_prices(prices, prices, day, report);
  PricesByName areas;
  for (const std::string_view name : names_of(Region{})) {
    areas.emplace_back(name, load_weighted_price(prices, named<Region>(name)));
  }
  areas.emplace_back("SYSTEM", load_weighted_price(prices, std::nullopt));
  Table table{{"interval_end"}, {"region"}, {"price", Cells::decimal}};
  std::size_t unloaded = 0;
  for (int slot = 0; slot < slots_per_day; ++slot) {
    for (const auto& [name, curve] : areas) {
      if (curve[slot]) table.add({Interval{day, slot}.text(), name, curve[slot]->text()});
    }
    unloaded += areas.back().second[slot] ? 0 : 1;
  }
  if (unloaded > 0) report.warnings.push_back(counted(unloaded, "interval") + " with no priced load left out");
  report.draw(price_chart(areas, "Load-weighted prices, in pesos per MWh"));
  report.add(std::move(table));
  return report;
}

Report settlement_prices(const Snapshot& snapshot, Date day, const std::string& node) {
  const MarketDay market(snapshot.day_inputs(day), snapshot.setup());
  const PriceBoard& prices = market.prices;
  // Without these an administered price cannot be computed, and what was published would pass for it.
  std::vector<Gap> gaps = market.gaps.list();
  std::erase_if(gaps, [&](const Gap& gap) {
    return (gap.slots & Intervened(snapshot.reference(), day).slots()).none() || gap.what == Missing::owner ||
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

}  // namespace tuos
