#include "events/in_force.hpp"

#include <set>

#include "domain/errors.hpp"
#include "domain/prefetch.hpp"
#include "events/reference_events.hpp"

namespace tuos {

void for_each_in_force(std::span<const Event> events, const std::function<void(EventType, const Event&)>& visit) {
  std::set<Position> withdrawn;
  std::vector<EventType> types;
  types.reserve(events.size());
  for (const Event& event : events) {
    if (types.emplace_back(type_of(event)) == EventType::withdrawal)
      withdrawn.insert({event.position, withdrawn_position(event)});
  }
  for (std::size_t i = 0; i < events.size(); ++i) {
    const Event& event = events[i];
    if (i + 1 < events.size()) {
      for (const std::string* text : {&events[i + 1].body, &events[i + 1].block})
        prefetch(text->data(), std::min<std::size_t>(text->size(), 1024));
    }
    if (!withdrawn.contains(event.position)) read_in(event, [&] { visit(types[i], event); });
  }
}

std::span<const Event> up_to(std::span<const Event> events, Position position) {
  const auto within = [&](const Event& event) { return event.position <= position; };
  return {events.begin(), std::partition_point(events.begin(), events.end(), within)};
}

}  // namespace tuos
