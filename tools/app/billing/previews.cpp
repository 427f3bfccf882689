#include "tools/app/billing/previews.hpp"

namespace tuos {

std::string scope_of(const PreviewRequest& request) {
  return request.day ? request.day->text() : request.period.text();
}

void require_market(const LogView& view, Period period) {
  if (view.market() == Market::energy) return;
  if (view.reference().rules.bills_reserve_apart(period.range()))
    throw Refusal("there is no reserve to settle in {}; import its reserve schedules and prices", period.text());
  throw Refusal("reserve is not billed apart in {}; set the parameter reserve_billing to separate", period.text());
}

PeriodResult settle_preview(const LogView& view, const PreviewRequest& request) {
  PeriodResult settled =
      view.supposing(request.supposed).settle_in_sum(days_of(request.period, request.day), request.quantities);
  try {
    refuse_gaps(settled.gaps(), true, "settle " + scope_of(request));
  } catch (const Refusal& refusal) {
    if (std::ranges::none_of(settled.days, &DayResult::partial)) throw;
    throw Refusal("{}\nIf the log holds only some members' data, use {}.", refusal.message(),
                  advice(Op::settle, {{"period", request.period.text()}, {"own"}}));
  }
  if (!settled.traded()) require_market(view.supposing(request.supposed), request.period);
  if (!settled.traded() && request.quantities == Quantities::schedule) {
    throw Refusal(
        "there is nothing to settle: no prices are loaded for {}, and the schedules come with them; import "
        "the price files",
        scope_of(request));
  }
  if (!settled.traded()) {
    throw Refusal(
        "there is nothing to settle in {}: no node is registered and no contract is loaded. Import them, or "
        "try {}.",
        scope_of(request), input("quantities", "schedule"));
  }
  return settled;
}

Report preview_lines(const LogView& view, const PreviewRequest& request) {
  const PeriodResult settled = settle_preview(view, request);
  Table table{{"account"}, {"charge"}, {"mwh", Cells::decimal}, {"amount", Cells::decimal}, {"note"}};
  Money surplus;
  for (const auto& [key, line] : by_account(close_lines(settled.amounts(), view.market()))) {
    if (!is_trading(key.charge) && !is_memo(key.charge)) continue;
    table.add({key.account, name_of(key.charge), quantity_text(key.charge, line.mwh), line.amount.text(),
               memo_text(key.charge)});
    if (key.charge == Charge::surplus) surplus += line.amount;
  }
  Report report(std::move(table));
  report.say(
      fmt::format("A preview of {} at log position {}, with a surplus of {}. A positive amount is paid to the member.",
                  scope_of(request), view.position(), pesos(surplus)));
  report.warn(settled.whole_market_cautions());
  report.warn(settled.cautions());
  return report;
}

Report what_if(const LogView& view, const PreviewRequest& base, const std::vector<Setting>& alternative) {
  PreviewRequest other = base;
  other.supposed = alternative;
  const PeriodResult settled = settle_preview(view, base);
  const std::array sides{close_lines(settled.amounts(), view.market()),
                         close_lines(settle_preview(view, other).amounts(), view.market())};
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
  report.warn(settled.whole_market_cautions());
  report.warn(settled.cautions());
  return report;
}

}  // namespace tuos
