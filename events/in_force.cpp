#include "events/in_force.hpp"

#include <set>

#include "domain/errors.hpp"
#include "events/reference_events.hpp"

namespace tuos {

void for_each_in_force(std::span<const Event> events, const std::function<void(EventType, const Event&)>& visit) {
  std::set<Position> withdrawn;
  for (const Event& event : events) {
    if (type_of(event) == EventType::withdrawal) withdrawn.insert({event.position, withdrawn_position(event)});
  }
  for (const Event& event : events) {
    try {
      if (!withdrawn.contains(event.position)) visit(type_of(event), event);
    } catch (const Discrepancy& fault) {
      throw Discrepancy("event {} cannot be read: {}", event.position, fault.what());
    }
  }
}

std::span<const Event> up_to(std::span<const Event> events, Position position) {
  const auto within = [&](const Event& event) { return event.position <= position; };
  return {events.begin(), std::partition_point(events.begin(), events.end(), within)};
}

}  // namespace tuos
