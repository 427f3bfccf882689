#include "projections/changes.hpp"

#include "events/reference_events.hpp"
#include "projections/holdings.hpp"
#include "settlement/dependence.hpp"

namespace tuos {

bool may_change_amounts(const Event& event) {
  const EventType type = type_concerned(event);
  if (type == EventType::parameter) return affects_amounts(named<Parameter>(event.subject).value());
  return is_in<trait::Family::day, trait::Family::roster, trait::Family::reference>(type);
}

std::vector<Event> candidates_since(const LogView& now, Period period, Position since) {
  std::vector<Event> changes;
  for (const Event& event : now.source().read(UndatedLog::selection(since, now.position()))) {
    if (may_change_amounts(event)) changes.push_back(event);
  }
  std::set<Date> consulted = Dependence(period, now.reference()).consulted_days;
  if (!changes.empty()) consulted.merge(Dependence(period, now.at(since).reference()).consulted_days);
  for (const Date day : period.days()) consulted.insert(day);
  // Day by day, because a range of days tempts the planner to walk every later position.
  for (const Date day : consulted) {
    for (Event& event : now.source().read({.after = since, .days = DateRange{day, day}, .without_blocks = true})) {
      if (may_change_amounts(event)) changes.push_back(std::move(event));
    }
  }
  std::ranges::move(holding_runs_since(now, {period, now.market()}, since), std::back_inserter(changes));
  std::sort(changes.begin(), changes.end(), [](const Event& a, const Event& b) { return a.position < b.position; });
  return changes;
}

std::vector<Event> changes_since(const LogView& now, Period period, Position since) {
  std::vector<Event> changes = candidates_since(now, period, since);
  // An event that came and was voided in that time is as if it had never been entered.
  std::set<Position> undone;
  for (const Event& event : changes) {
    if (type_of(event) == EventType::voiding && voided_position(event) > since)
      undone.insert({event.position, voided_position(event)});
  }
  std::erase_if(changes, [&](const Event& event) { return undone.contains(event.position); });
  const auto of_reference = [](const Event& event) { return !event.trading_day && may_change_amounts(event); };
  std::map<Position, Position> batch_ends;
  for (const Event& event : changes) {
    if (of_reference(event)) batch_ends[event.batch] = event.position;
  }
  // Most often none of them touches the period, which one comparison shows.
  const bool any = !batch_ends.empty() && settles_differently(now.at(since).reference(), now.reference(), period);
  std::erase_if(batch_ends, [&](const auto& batch) {
    return !any || !settles_differently(now.at(batch.first - 1).reference(), now.at(batch.second).reference(), period);
  });
  std::erase_if(changes, [&](const Event& event) { return of_reference(event) && !batch_ends.contains(event.batch); });
  return changes;
}

}  // namespace tuos
