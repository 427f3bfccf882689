#include "projections/changes.hpp"

#include "events/json.hpp"

namespace tuos {
namespace {

bool same_parameters(const Rulebook& before, const Rulebook& after, Date day) {
  for (std::size_t i = 0; i < names_of(Parameter{}).size(); ++i) {
    const auto parameter = static_cast<Parameter>(i);
    if (!affects_amounts(parameter)) continue;
    const std::string* was = before.find(parameter, day);
    const std::string* is = after.find(parameter, day);
    if (was != nullptr && is != nullptr ? *was != *is : was != is) return false;
  }
  return true;
}

bool may_change_amounts(const Event& event) {
  const EventType own = type_of(event);
  const auto type = own == EventType::withdrawal ? named<EventType>(Json::parse(event.body)["type"].text()) : own;
  if (type == EventType::parameter) return affects_amounts(named<Parameter>(event.subject).value());
  return type == EventType::account || type == EventType::node || type == EventType::capacity_list;
}

}  // namespace

bool settles_differently(const Reference& before, const Reference& after, Period period) {
  for (const Date day : period.days()) {
    const std::vector<Node> nodes = after.parties.nodes(day);
    if (before.parties.nodes(day) != nodes || !same_parameters(before.rules, after.rules, day)) return true;
    for (const Node& node : nodes) {
      if (before.parties.account(node.account, day) && !after.parties.account(node.account, day)) return true;
    }
  }
  return false;
}

std::vector<Event> candidates_since(const Snapshot& now, Period period, Position since) {
  std::vector<Event> changes;
  for (const Event& event : now.undated_events()) {
    if (event.position > since && may_change_amounts(event)) changes.push_back(event);
  }
  for (Event& event :
       now.source().read({.after = since, .up_to = now.position(), .days = period.range(), .without_blocks = true})) {
    changes.push_back(std::move(event));
  }
  std::sort(changes.begin(), changes.end(), [](const Event& a, const Event& b) { return a.position < b.position; });
  return changes;
}

std::vector<Event> changes_since(const Snapshot& now, Period period, Position since) {
  std::vector<Event> changes = candidates_since(now, period, since);
  std::map<Position, Position> batch_ends;
  for (const Event& event : changes) {
    if (!event.trading_day) batch_ends[event.batch] = event.position;
  }
  // Most often none of them touches the period, which one comparison shows.
  const bool any = !batch_ends.empty() && settles_differently(now.at(since).reference(), now.reference(), period);
  std::erase_if(batch_ends, [&](const auto& batch) {
    return !any || !settles_differently(now.at(batch.first - 1).reference(), now.at(batch.second).reference(), period);
  });
  std::erase_if(changes, [&](const Event& event) { return !event.trading_day && !batch_ends.contains(event.batch); });
  return changes;
}

}  // namespace tuos
