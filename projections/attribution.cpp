#include "projections/attribution.hpp"

#include <set>

#include "projections/changes.hpp"
#include "settlement/dependence.hpp"

namespace tuos {
namespace {

using Group = std::span<const Event>;
using Together = bool (*)(const Event& a, const Event& b);

/// `dependent` are the days that look back at others, and so may change with any of them.
std::vector<Date> days_touched(Group group, Period period, std::set<Date> dependent) {
  for (const Event& event : group) {
    if (!event.trading_day) return period.days();
    if (period.range().contains(*event.trading_day)) dependent.insert(*event.trading_day);
  }
  return {dependent.begin(), dependent.end()};
}

std::vector<Group> group_by(const std::vector<Event>& events, Together together) {
  std::vector<Group> groups;
  for (auto begin = events.begin(); begin != events.end();) {
    const auto end =
        std::find_if(begin + 1, events.end(), [&](const Event& event) { return !together(*begin, event); });
    groups.emplace_back(begin, end);
    begin = end;
  }
  return groups;
}

/// The finest grouping that takes no more than a dozen months' worth of settling.
std::vector<Group> affordable_groups(const std::vector<Event>& events, Period period, const std::set<Date>& dependent) {
  constexpr std::size_t most_days_settled = 372;
  constexpr std::array<Together, 3> ways{[](const Event& /*a*/, const Event& /*b*/) { return false; },
                                         [](const Event& a, const Event& b) {
                                           return a.batch == b.batch && a.source == b.source &&
                                                  a.trading_day == b.trading_day;
                                         },
                                         [](const Event& a, const Event& b) { return a.batch == b.batch; }};
  std::vector<Group> groups;
  for (const Together together : ways) {
    groups = group_by(events, together);
    std::size_t cost = 0;
    for (const Group group : groups) cost += days_touched(group, period, dependent).size();
    if (cost <= most_days_settled) break;
  }
  return groups;
}

/// False if a parameter that settlement needs has been voided at this point.
bool settle_again(const LogView& at, const std::vector<Date>& days, PeriodResult& state) {
  try {
    for (DayResult& day : at.settle(days).days) state.days.at(day.day - state.days.front().day) = std::move(day);
    return state.settled();
  } catch (const Refusal&) {
    return false;
  }
}

}  // namespace

std::vector<Attributed> attribute_changes(const LogView& now, Period period, Position since) {
  const std::vector<Event> events = candidates_since(now, period, since);
  if (events.empty()) return {};
  const LogView start = now.at(since);
  PeriodResult state = start.settle(period.days());
  Lines lines = now.billing(period).addressed(start.billing(period).bill_of(state).lines);
  std::vector<Attributed> effects;
  std::vector<Event> pending;
  LogView at = start;
  for (const Group group : affordable_groups(events, period, Dependence(period, now.reference()).dependent_days)) {
    pending.insert(pending.end(), group.begin(), group.end());
    const Event& last = group.back();
    at = at.advanced(type_of(last) == EventType::run ? read_run_header(last).last_position() : last.position);
    if (!settle_again(at, days_touched(pending, period, Dependence(period, at.reference()).dependent_days), state))
      continue;
    Lines after = now.billing(period).addressed(at.billing(period).bill_of(state).lines);
    Attributed effect{std::exchange(pending, {}), difference(after, lines)};
    for (const auto& [key, line] : effect.change) {
      if (key.charge == Charge::surplus) effect.surplus_change += line.amount;
    }
    if (!effect.change.empty()) effects.push_back(std::move(effect));
    lines = std::move(after);
  }
  return effects;
}

}  // namespace tuos
