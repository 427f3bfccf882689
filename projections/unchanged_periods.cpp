#include "projections/unchanged_periods.hpp"

#include <ranges>

#include "events/fields.hpp"
#include "events/reference_events.hpp"
#include "projections/changes.hpp"
#include "projections/holdings.hpp"
#include "settlement/dependence.hpp"

namespace tuos {
namespace {

/// Where an event of the register, the rulebook or the orders can change what `settles_differently` compares.
struct Bearing {
  std::string line;  ///< Events of one line replace or continue each other, so the last bears on the days of all.
  std::optional<DateRange> days;
};

Bearing bearing_of(const Event& event, const Orders& orders) {
  using enum trait::Reach;
  const Json body = Json::parse(event.body);
  const auto day_of = [&](const char* name) { return from_json<Interval>(body[name]).day; };
  const std::string alone = std::to_string(event.position);
  const std::string replacing = event.type + " " + event.subject;
  switch (traits_of(type_of(event)).reach) {
    case nothing:
    case later_books:
    case all_books: break;
    case its_day: return {alone, DateRange{from_json<Date>(body["day"]), from_json<Date>(body["day"])}};
    case rules:
    case from_its_day:
      return {alone,
              DateRange{body.find("from") == nullptr || body["from"].null() ? dawn : from_json<Date>(body["from"])}};
    case its_intervals: return {replacing, DateRange{day_of("first_interval_end"), day_of("last_interval_end")}};
    case from_first_interval: return {replacing, DateRange{day_of("first_interval_end")}};
    case from_its_period: return {replacing, DateRange{from_json<Period>(body["period"]).first_day()}};
    case its_claim: return {"claim " + body["claim"].text(), DateRange{day_of("first_interval_end")}};
    case calendar:
      // Only claims and administered prices count working days.
      if (!orders.claims.empty() || !orders.interventions.empty())
        return {alone, DateRange{Date::parse(event.subject).value_or(dawn)}};
  }
  return {alone, std::nullopt};
}

}  // namespace

UnchangedPeriods::UnchangedPeriods(const LogView& now) : now_(now), days_(now.source().trading_days(now.position())) {
  for (const Period period : now.source().periods(now.position(), days_)) traded_.insert(period);
  std::map<Position, Position> voidings;
  for (const Event& event : now.sparse_events()) {
    if (type_of(event) == EventType::voiding) voidings[voided_position(event)] = event.position;
  }
  note_charges(voidings);
  std::set<std::string_view> accounts;
  ByName<std::pair<Position, std::vector<DateRange>>> lines;
  for (const Event* each : now.sparse_and_roster_events()) {
    const Event& event = *each;
    const EventType type = type_of(event);
    const Position last = std::max(event.position, value_in(voidings, event.position));
    // A new account changes nothing by itself.
    const bool new_account = type == EventType::account && accounts.insert(event.subject).second &&
                             last == event.position && !now.reference().parties.is_listed_account(event.subject);
    if (new_account || type == EventType::voiding || !may_change_amounts(event)) continue;
    const auto [line, reach] = bearing_of(event, now.reference().orders);
    auto& [latest, ranges] = lines[line];
    latest = std::max(latest, last);
    if (reach) ranges.push_back(*reach);
  }
  for (const auto& [name, line] : lines) {
    for (const DateRange days : line.second) reaches_.emplace_back(line.first, days);
  }
}

void UnchangedPeriods::note_charges(const std::map<Position, Position>& voidings) {
  const auto charges = now_.charges();
  std::unordered_map<std::string_view, Position> latest(charges.size());
  // From the last, so that each knows of those that replaced it.
  for (const auto* each : std::views::reverse(charges)) {
    Position& last = latest[each->value.id];
    last = std::max({last, each->event, value_in(voidings, each->event)});
    Position& of_day = days_[each->value.day];
    of_day = std::max(of_day, last);
  }
}

bool UnchangedPeriods::operator()(Period period, Position since) const {
  const auto held_anew = [&](Market market) { return !holding_runs_since(now_, {period, market}, since).empty(); };
  if (std::ranges::any_of(both_markets, held_anew)) return false;
  Dependence dependence(period, now_.reference());
  std::set<Date>& days = dependence.consulted_days;
  for (const Date day : period.days()) days.insert(day);
  DateRange all{*days.begin(), *days.rbegin()};
  if (!dependence.taxed_days.empty()) all.from = std::min(all.from, *dependence.taxed_days.begin());
  return std::ranges::none_of(days, [&](Date day) { return value_in(days_, day) > since; }) &&
         std::ranges::none_of(reaches_,
                              [&](const auto& each) { return each.first > since && each.second.overlaps(all); });
}

}  // namespace tuos
