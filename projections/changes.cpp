#include "projections/changes.hpp"

#include "events/reference_events.hpp"
#include "projections/holdings.hpp"
#include "projections/unchanged_periods.hpp"
#include "settlement/dependence.hpp"

namespace tuos {

bool may_change_amounts(const Event& event) {
  const EventType type = type_concerned(event);
  if (type == EventType::parameter) return affects_amounts(named<Parameter>(event.subject).value());
  return is_in<trait::Family::day, trait::Family::roster, trait::Family::reference>(type);
}

namespace {

/// Adds the period's events of trading days and its runs to the undated ones, and puts all in order.
std::vector<Event> with_dated(std::vector<Event> changes, std::set<Date> days, const LogView& now, Period period,
                              Position since) {
  if (!changes.empty()) days.merge(Dependence(period, now.at(since).reference()).consulted_days);
  // Day by day, because a range of days tempts the planner to walk every later position.
  for (const Date day : days) {
    for (Event& event : now.source().read({.after = since, .days = DateRange{day, day}, .without_blocks = true})) {
      if (may_change_amounts(event)) changes.push_back(std::move(event));
    }
  }
  std::ranges::move(holding_runs_since(now, {period, now.market()}, since), std::back_inserter(changes));
  std::ranges::sort(changes, {}, &Event::position);
  return changes;
}

/// An event that came and was voided since a position is as if it had never been entered.
void forget_undone(std::vector<Event>& changes, Position since) {
  std::set<Position> undone;
  for (const Event& event : changes) {
    if (type_of(event) == EventType::voiding && voided_position(event) > since)
      undone.insert({event.position, voided_position(event)});
  }
  std::erase_if(changes, [&](const Event& event) { return undone.contains(event.position); });
}

/// Only other charges need be read: the view has the rest.
std::vector<Event> undated_events_at(std::set<Position> positions, const LogView& now) {
  std::vector<Event> found;
  if (positions.empty()) return found;
  for (const Event* each : now.sparse_and_roster_events()) {
    if (positions.erase(each->position) > 0) found.push_back(*each);
  }
  if (positions.empty()) return found;
  for (Event& each : now.source().read({.after = *positions.begin() - 1,
                                        .up_to = *positions.rbegin(),
                                        .undated = true,
                                        .types = {name_of(EventType::other_charge)}})) {
    if (positions.contains(each.position)) found.push_back(std::move(each));
  }
  return found;
}

}  // namespace

std::vector<Event> candidates_since(const LogView& now, Period period, Position since) {
  std::vector<Event> undated = now.source().read(UndatedLog::selection(since, now.position()));
  std::erase_if(undated, std::not_fn(may_change_amounts));
  std::set<Date> days = Dependence(period, now.reference()).consulted_days;
  for (const Date day : period.days()) days.insert(day);
  return with_dated(std::move(undated), std::move(days), now, period, since);
}

std::vector<Event> changes_since(const LogView& now, Period period, Position since) {
  return changes_since(now, period, since, UnchangedPeriods(now));
}

std::vector<Event> changes_since(const LogView& now, Period period, Position since, const UnchangedPeriods& unchanged) {
  auto [days, suspects] = unchanged.suspects(period, since);
  std::vector<Event> changes = undated_events_at(std::move(suspects), now);
  forget_undone(changes, since);
  changes = with_dated(std::move(changes), std::move(days), now, period, since);
  forget_undone(changes, since);
  const auto of_reference = [](const Event& event) { return !event.trading_day && may_change_amounts(event); };
  std::map<Position, Position> batch_ends;
  for (const Event& event : changes) {
    if (of_reference(event)) batch_ends[event.batch] = event.position;
  }
  // Most often none of them touches the period, which one comparison shows.
  const bool any = !batch_ends.empty() && settles_differently(now.at(since).reference(), now.reference(), period);
  std::erase_if(batch_ends, [&, is_alone = batch_ends.size() == 1](const auto& batch) {
    return !any || (!is_alone && !settles_differently(now.at(batch.first - 1).reference(),
                                                      now.at(batch.second).reference(), period));
  });
  std::erase_if(changes, [&](const Event& event) { return of_reference(event) && !batch_ends.contains(event.batch); });
  return changes;
}

}  // namespace tuos
