#include "events/in_force.hpp"

#include <set>

#include "domain/platform/prefetch.hpp"
#include "events/reference_events.hpp"

namespace tuos {

void for_each_in_force(std::span<const Event> events, const std::function<void(EventType, const Event&)>& visit) {
  std::set<Position> voided;
  std::vector<EventType> types;
  types.reserve(events.size());
  for (const Event& event : events) {
    if (types.emplace_back(type_of(event)) == EventType::voiding)
      voided.insert({event.position, voided_position(event)});
  }
  const auto fetch_start = [](const Event& next) {
    for (const std::string* text : {&next.body, &next.block})
      prefetch(text->data(), std::min<std::size_t>(text->size(), 1024));
  };
  for_each_ahead(events, fetch_start, [&](const Event& event) {
    if (!voided.contains(event.position)) read_in(event, [&] { visit(types[&event - events.data()], event); });
  });
}

std::span<const Event> up_to(std::span<const Event> events, Position position) {
  const auto within = [&](const Event& event) { return event.position <= position; };
  return {events.begin(), std::partition_point(events.begin(), events.end(), within)};
}

}  // namespace tuos
