#include "tools/app/publishing/public_files.hpp"

#include "billing/statements/public_totals.hpp"
#include "domain/platform/threads.hpp"
#include "projections/publications.hpp"
#include "projections/treasury.hpp"
#include "tools/app/extract/price_variations.hpp"
#include "tools/app/publishing/day_files.hpp"
#include "tools/app/publishing/standing_files.hpp"

namespace tuos {
namespace {

struct PublicDay {
  PublicFiles files;
  std::map<Market, DayResult> results;
  std::vector<SharedAmount> shares;
  bool shows_surplus = true;
};

PublicDay public_day(const std::vector<LogView>& markets, Date date) {
  PublicDay day;
  for (const LogView& view : markets) {
    const bool is_apart = view.reference().rules.bills_reserve_apart({date, date});
    const bool is_energy = view.market() == Market::energy;
    if (!is_energy && !view.reference().rules.bills_reserve_apart(Period::containing(date).range())) continue;
    Setup setup = view.setup();
    setup.notes_shares = true;
    const SettledDay settled(date, setup);
    const MarketDay& market = settled.market();
    if (!market.inputs.shared_amounts.empty())
      throw Refusal("this database has imported a publication of {}, so it is a member's and cannot publish",
                    date.text());
    const DayResult& result = day.results[view.market()] =
        view.billing(Period::containing(date)).addressed(settled.result());
    if (!result.settled() || (!result.traded && market.published.curves().empty())) continue;
    const PublicTotals totals(settled);
    day.shares.insert(day.shares.end(), totals.shares.begin(), totals.shares.end());
    day.shows_surplus &= totals.shows_surplus;
    if (is_energy) {
      add_price_files(market, day.files);
      add_dispatch_files(view, market, day.files);
    }
    if (is_energy != is_apart) add_reserve_files(view, market, day.files);
  }
  return day;
}

/// Rules 3.13.12.3(a). The congestion part is shown as the rest, so that each row adds up.
Table surplus_table(const std::map<Date, PublicDay>& days, const PeriodResult& settled) {
  Table table{{"day"}, {"loss", Cells::decimal}, {"congestion", Cells::decimal}, {"surplus", Cells::decimal}};
  const auto add = [&](const std::string& label, const ByPart<Exact>& surplus, bool is_shown) {
    const Money loss = round_to_centavo(surplus.loss);
    const Money whole = round_to_centavo(surplus.loss + surplus.congestion);
    if (is_shown) return table.add({label, loss.text(), (whole - loss).text(), whole.text()});
    table.add({label, "", "", ""});
  };
  ByPart<Exact> total;
  bool shows_all = true;
  for (const DayResult& result : settled.days) {
    shows_all &= result.settled();
    const PublicDay* day = find_in(days, result.day);
    if (day == nullptr || !result.settled()) continue;
    add(result.day.text(), result.surplus, day->shows_surplus);
    shows_all &= day->shows_surplus;
    for (const Part part : both_parts) total[part] += result.surplus[part];
  }
  if (days.size() > 1) add("total", total, shows_all);
  return table;
}

std::vector<std::string> public_notes(const PeriodResult& settled) {
  const std::vector<Gap> gaps = settled.gaps();
  std::vector<std::string> notes;
  if (!settled.settled()) notes.emplace_back("The energy market is left out on days whose data is not yet complete.");
  if (std::ranges::any_of(settled.days, [](const DayResult& day) { return day.provisional_prices > 0; }))
    notes.emplace_back("Some prices are still provisional.");
  if (std::ranges::count(gaps, Missing::rerun, &Gap::what) > 0)
    notes.emplace_back("Some prices are under a pricing error notice, and will be run again.");
  if (std::ranges::count(gaps, Missing::reading, &Gap::what) > 0)
    notes.emplace_back("Schedules stand in for some meter readings, so the shared amounts will change.");
  return notes;
}

}  // namespace

PublicOutcome make_public_files(const LogView& now, const PublicScope& scope, Moment at,
                                const std::function<void(const PublicFile&)>& take) {
  std::vector<Date> dates = days_of(scope.period, scope.day);
  std::erase_if(dates, [&](Date day) { return day >= at.date(); });
  if (dates.empty())
    throw Refusal("{} cannot be published at {}, since {} has not ended", scope.text(), at.text(),
                  scope.day ? "it" : "its first day");
  std::vector<LogView> markets;
  for (const Market market : both_markets) {
    const RunOrder* run = scope.day ? nullptr : run_to_publish(now, {scope.period, market});
    if (run != nullptr && at.date() < run->issued.date())
      throw Refusal("{} cannot be published at {}, before {} of {}; check {}", scope.text(), at.text(), run->id.text(),
                    run->issued.text(), input("at"));
    markets.push_back(run != nullptr ? now.as_for(*run) : now.in(market));
  }

  std::vector<PublicDay> made(dates.size());
  std::map<Date, PublicDay> days;
  std::map<Market, PeriodResult> settled;
  const auto take_of = [&](Date day, PublicFile file) {
    file.name = day.text() + "/" + file.name;
    take(file);
  };
  in_order(
      dates.size(), now.threads(), [&](std::size_t i) { made[i] = public_day(markets, dates[i]); },
      [&](std::size_t i) {
        for (PublicFile& file : std::exchange(made[i].files, {})) take_of(dates[i], std::move(file));
        for (auto& [market, result] : std::exchange(made[i].results, {})) settled[market].add_in_sum(std::move(result));
        if (!made[i].shares.empty()) days[dates[i]] = std::move(made[i]);
      });
  // One market can be billed while the other's data is still to come.
  const std::vector<std::string> runs = scope.day ? std::vector<std::string>() : runs_to_publish(now, scope.period);
  for (const auto& [market, result] : settled) {
    if (runs.empty()) refuse_gaps(result.gaps(), true, "publish " + scope.text());
  }
  if (days.empty()) throw Refusal("there is nothing to publish for {}: no prices are loaded", scope.text());
  const PeriodResult& energy = settled.at(Market::energy);
  if (holds_own_data(now, energy))
    throw Refusal("this database holds only one member's data, and only the whole market can be published");

  const Reference& reference = markets.front().reference();
  for (const auto& [market, result] : settled) {
    const auto rounding = public_rounding(result.amounts(), {scope.period, market}, reference.rules);
    if (rounding && result.settled() && dates == scope.period.days()) days.rbegin()->second.shares.push_back(*rounding);
  }
  for (const auto& [date, day] : days) take_of(date, shared_amounts_file(date, day.shares));
  PublicFiles files;
  add_file(files, "surplus.csv", surplus_table(days, energy));
  add_file(files, "price-variations.csv", price_variations(markets.front(), {dates.front(), dates.back()}));
  add_member_list(now, at, files);
  add_rule_files(reference, files);
  std::ranges::for_each(files, take);
  return {.days = {dates.front(), dates.back()},
          .runs = runs,
          .notes = public_notes(energy),
          .warnings = energy.cautions(),
          .cautions = energy.whole_market_cautions()};
}

}  // namespace tuos
