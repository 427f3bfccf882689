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

/// Whether an entry of an account or a node corrects nothing that an amount depends on, such as a name.
bool only_restates(const Event& event, const std::vector<const Event*>& earlier) {
  Reference before;
  for (const Event* each : earlier) apply_reference_event(*each, before);
  Reference after = before;
  apply_reference_event(event, after);
  return settles_alike(before.parties.roster(), after.parties.roster());
}

}  // namespace

UnchangedPeriods::UnchangedPeriods(const LogView& now) : now_(now), days_(now.source().trading_days(now.position())) {
  for (const Period period : now.source().periods(now.position(), days_)) traded_.insert(period);
  for (const Event& event : now.sparse_events()) {
    if (type_of(event) == EventType::voiding) voidings_[voided_position(event)] = event.position;
  }
  note_charges();
  note_reference_events();
}

void UnchangedPeriods::note_reference_events() {
  std::map<std::pair<EventType, std::string_view>, std::vector<const Event*>> registered;
  ByName<Succession> lines;
  const auto is_voided = [this](const Event* each) { return voidings_.contains(each->position); };
  for (const Event* event : now_.sparse_and_roster_events()) {
    const EventType type = type_of(*event);
    if (type == EventType::voiding || !may_change_amounts(*event)) continue;
    Position known_from = 0;
    if (type == EventType::account || type == EventType::node) {
      std::vector<const Event*>& entries = entry_in(registered, {type, event->subject});
      // A new account changes nothing by itself.
      const bool is_own_account =
          type == EventType::account && !now_.reference().parties.is_listed_account(event->subject);
      const bool is_idle = !is_voided(event) && std::ranges::none_of(entries, is_voided) &&
                           (entries.empty() ? is_own_account : only_restates(*event, entries));
      entries.push_back(event);
      if (is_idle) continue;
      if (is_own_account) known_from = entries.front()->position;
    }
    const auto [name, reach] = bearing_of(*event, now_.reference().orders);
    Succession& line = lines[name];
    line.events.push_back(event->position);
    if (is_voided(event)) line.events.push_back(voidings_.at(event->position));
    line.last = std::max(line.last, line.events.back());
    line.known_from = known_from;
    if (reach) line.days.push_back(*reach);
  }
  for (auto& entry : lines) successions_.push_back(std::move(entry.second));
}

void UnchangedPeriods::note_charges() {
  const auto charges = now_.charges();
  std::unordered_map<std::string_view, Position> latest(charges.size());
  // From the last, so that each knows of those that replaced it.
  for (const auto* each : std::views::reverse(charges)) {
    Position& last = latest[each->value.id];
    last = std::max({last, each->event, value_in(voidings_, each->event)});
    Position& of_day = days_[each->value.day];
    of_day = std::max(of_day, last);
  }
}

UnchangedPeriods::Suspects UnchangedPeriods::suspects(Period period, Position since) const {
  Dependence dependence(period, now_.reference());
  std::set<Date>& days = dependence.consulted_days;
  for (const Date day : period.days()) days.insert(day);
  DateRange all{*days.begin(), *days.rbegin()};
  if (!dependence.taxed_days.empty()) all.from = std::min(all.from, *dependence.taxed_days.begin());
  Suspects found;
  const OtherCharges& charges = now_.reference().orders.other_charges;
  for (const Date day : days) {
    if (value_in(days_, day) <= since) continue;
    found.days.insert(day);
    for (const ChargeHistory::Entry charge : charges.entries(day)) {
      for (const ChargeHistory::Entry each : charges.entries(charge->value.id))
        found.events.insert({each->event, value_in(voidings_, each->event)});
    }
  }
  for (const Succession& each : successions_) {
    if (each.last > since && each.known_from <= since &&
        std::ranges::any_of(each.days, [&](DateRange reach) { return reach.overlaps(all); }))
      found.events.insert(each.events.begin(), each.events.end());
  }
  found.events.erase(found.events.begin(), found.events.upper_bound(since));
  return found;
}

bool UnchangedPeriods::operator()(Period period, Position since) const {
  const auto held_anew = [&](Market market) { return !holding_runs_since(now_, {period, market}, since).empty(); };
  const auto [days, events] = suspects(period, since);
  return days.empty() && events.empty() && std::ranges::none_of(both_markets, held_anew);
}

}  // namespace tuos
