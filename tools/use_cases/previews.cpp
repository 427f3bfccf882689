#include "tools/use_cases/previews.hpp"

#include "settlement/load_weighted_price.hpp"

namespace tuos {
namespace {

std::string scope_of(const PreviewRequest& request) {
  return request.day ? request.day->text() : request.period.text();
}

PeriodResult settle_preview(const Snapshot& snapshot, const PreviewRequest& request) {
  const Period period = request.period;
  if (request.day && !period.range().contains(*request.day)) {
    throw Refusal("{} is in the period {}; {} runs from {} to {}", request.day->text(),
                  Period::containing(*request.day).text(), period.text(), period.first_day().text(),
                  period.last_day().text());
  }
  PeriodResult settled = snapshot.settle(request.day ? std::vector{*request.day} : period.days(), request.quantities);
  refuse_gaps(settled.gaps(), true, "settle " + scope_of(request));
  if (!settled.traded()) {
    throw Refusal(
        "there is nothing to settle in {}: no node is registered and no contract is loaded. Import them, or "
        "try --quantities schedule.",
        scope_of(request));
  }
  return settled;
}

void require_prices(const PriceBoard& prices, Date day, Report& report) {
  if (prices.curves().empty()) throw Refusal("no prices are loaded for {}; import that day's price files", day.text());
  if (prices.provisional_count() > 0) {
    report.warnings.push_back(counted(prices.provisional_count(), "price") + " still provisional");
  }
}

}  // namespace

Report preview_lines(const Snapshot& snapshot, const PreviewRequest& request) {
  const PeriodResult settled = settle_preview(snapshot, request);
  Table table{{"account"}, {"charge"}, {"mwh", Cells::decimal}, {"amount", Cells::decimal}};
  Money surplus;
  for (const auto& [key, line] : close_lines(settled.amounts())) {
    if (!is_trading(key.charge)) continue;
    table.add({key.account, name_of(key.charge), quantity_text(key.charge, line.mwh), line.amount.text()});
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

Report surplus_report(const Snapshot& snapshot, const PreviewRequest& request) {
  const PeriodResult settled = settle_preview(snapshot, request);
  Table table{{"scope"},
              {"day"},
              {"account"},
              {"loss", Cells::decimal},
              {"congestion", Cells::decimal},
              {"amount", Cells::decimal}};
  // The congestion part is shown as the rest, so that each row adds up after rounding.
  const auto add_parts = [&](const char* scope, const std::string& day, Exact loss, Money whole) {
    table.add({scope, day, "", round_to_centavo(loss).text(), (whole - round_to_centavo(loss)).text(), whole.text()});
  };
  Exact loss;
  for (const DayResult& day : settled.days) {
    if (!day.traded) continue;
    add_parts("day", day.day.text(), day.surplus.loss, round_to_centavo(day.surplus.loss + day.surplus.congestion));
    loss += day.surplus.loss;
  }
  Money received;
  for (const auto& [key, line] : close_lines(settled.amounts())) {
    if (key.charge != Charge::surplus) continue;
    table.add({"account", "", key.account, "", "", line.amount.text()});
    received += line.amount;
  }
  add_parts("total", "", loss, received);

  Report report;
  report.say(
      fmt::format("The net settlement surplus of {} is {} (WESM Rules 3.13.12).", scope_of(request), pesos(received)));
  report.show(table.view({"day", "loss", "congestion", "amount"}, "scope", "day"), "By day, each rounded by itself");
  report.show(table.view({"loss", "congestion", "amount"}, "scope", "total"), "In all");
  report.show(table.view({"account", "amount"}, "scope", "account"), "Who receives it");
  report.data = std::move(table);
  report.warn(settled.cautions());
  return report;
}

Report load_weighted_prices(const Snapshot& snapshot, Date day) {
  const DayInputs inputs = snapshot.day_inputs(day);
  const PriceBoard prices(inputs);
  Report report;
  require_prices(prices, day, report);
  std::vector<std::pair<std::string, Curve<std::optional<Price>>>> areas;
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
  report.add(std::move(table));
  return report;
}

Report settlement_prices(const Snapshot& snapshot, Date day, const std::string& node) {
  const DayInputs inputs = snapshot.day_inputs(day);
  const PriceBoard prices(inputs);
  Report report;
  require_prices(prices, day, report);
  if (!node.empty() && prices.at(node).slots.none())
    throw Refusal("{} has no price on {}", printable(node), day.text());
  Table table{{"interval_end"}, {"node"}, {"price", Cells::decimal}, {"flag"}, {"event", Cells::count}};
  for (int slot = 0; slot < slots_per_day; ++slot) {
    const std::string end = Interval{day, slot}.text();
    for (const auto& [name, curve] : prices.curves()) {
      if (!curve->slots[slot] || (!node.empty() && name != node)) continue;
      table.add(
          {end, name, curve->price[slot].text(), name_of(curve->flag[slot]), std::to_string(curve->events.at(slot))});
    }
  }
  report.add(std::move(table));
  return report;
}

}  // namespace tuos
