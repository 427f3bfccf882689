#include "projections/unchanged_periods.hpp"

#include <ranges>

#include "events/fields.hpp"
#include "events/reference_events.hpp"
#include "projections/changes.hpp"
#include "settlement/dependence.hpp"

namespace tuos {
namespace {

/// The days on which an event of the register, the rulebook or the orders can change what `settles_differently`
/// compares. A type that is not named here reaches all days.
std::optional<DateRange> reach_of(EventType type, const Json& body) {
  using enum EventType;
  const auto day_of = [&](const char* name) { return from_json<Interval>(body[name]).day; };
  switch (type) {
    case certificate:
    case details:
    case pricing_error_end: return std::nullopt;
    case intervention:
    case pricing_error:
    case substitution: return DateRange{day_of("first_interval_end"), day_of("last_interval_end")};
    case claim_step:
    case regulator_order: return DateRange{day_of("first_interval_end")};
    case release: return DateRange{from_json<Period>(body["period"]).first_day()};
    case account:
    case node:
    case capacity_list:
    case parameter:
    case link:
    case island_node:
    case contract_terms:
    case reserve_provider:
    case withholding_rates:
      return DateRange{body.find("from") == nullptr || body["from"].null() ? dawn : from_json<Date>(body["from"])};
    default: return DateRange{};
  }
}

/// Events with one name replace or continue each other, so the last of them bears on the days of all.
std::string line_of(EventType type, const Event& event, const Json& body) {
  using enum EventType;
  if (type == claim_step) return "claim " + body["claim"].text();
  const bool replaces =
      std::ranges::count(std::array{intervention, pricing_error, substitution, regulator_order, release}, type) > 0;
  return replaces ? event.type + " " + event.subject : std::to_string(event.position);
}

}  // namespace

UnchangedPeriods::UnchangedPeriods(const LogView& now) : now_(now), days_(now.source().trading_days(now.position())) {
  for (const auto& day : days_) traded_.insert(Period::containing(day.first));
  std::map<Position, Position> voidings;
  for (const Event& event : now.sparse_events()) {
    if (type_of(event) == EventType::voiding) voidings[voided_position(event)] = event.position;
  }
  note_charges(voidings);
  const Orders& orders = now.reference().orders;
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
    const Json body = Json::parse(event.body);
    std::optional<DateRange> reach = reach_of(type, body);
    // Only claims and administered prices count working days.
    if (type == EventType::holiday)
      reach = orders.claims.empty() && orders.interventions.empty()
                  ? std::nullopt
                  : std::optional(DateRange{Date::parse(event.subject).value_or(dawn)});
    auto& [latest, ranges] = lines[line_of(type, event, body)];
    latest = std::max(latest, last);
    if (reach) ranges.push_back(*reach);
  }
  for (const auto& [name, line] : lines) {
    for (const DateRange days : line.second) reaches_.emplace_back(line.first, days);
  }
}

void UnchangedPeriods::note_charges(const std::map<Position, Position>& voidings) {
  const auto charges = now_.undated().charges(now_.position());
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
  std::set<Date> days = Dependence(period, now_.reference()).consulted_days;
  for (const Date day : period.days()) days.insert(day);
  const DateRange all{*days.begin(), *days.rbegin()};
  return std::ranges::none_of(days, [&](Date day) { return value_in(days_, day) > since; }) &&
         std::ranges::none_of(reaches_,
                              [&](const auto& each) { return each.first > since && each.second.overlaps(all); });
}

}  // namespace tuos
