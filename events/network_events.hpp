#pragma once

#include <span>
#include <vector>

#include "domain/network.hpp"
#include "events/event.hpp"

// The events of the market network model. None has a trading day, and settlement reads none.

namespace tuos {

Event to_event(const Bus& bus);
Event to_event(const AcLine& line);
Event to_event(const DcLink& link);
Event to_event(const Outage& outage);
Event to_event(const Contingency& contingency);
Event to_event(const OverridingConstraint& constraint);

/// Everything that was said of one kind of thing, by id and in order. A later entry replaces earlier ones on the days
/// that it covers.
template <class Entry>
struct Layered : ByName<std::vector<Entry>> {
  const Entry* on(std::string_view id, Date day) const {
    const Entry* last = nullptr;
    for (const Entry& entry : value_in(*this, id)) last = entry.days.contains(day) ? &entry : last;
    return last;
  }
  /// In order of id.
  std::vector<Entry> on(Date day) const {
    std::vector<Entry> found;
    for (const auto& each : *this) {
      if (const Entry* entry = on(each.first, day)) found.push_back(*entry);
    }
    return found;
  }
};

/// What the network's events in force say.
struct Grid {
  /// Passes over events of other types.
  void add(std::span<const Event> events);
  bool knows_path(std::string_view id) const { return lines.contains(id) || links.contains(id); }

  Layered<Bus> buses;
  Layered<AcLine> lines;
  Layered<DcLink> links;
  Layered<Contingency> contingencies;
  ByName<Outage> outages;
  ByName<OverridingConstraint> constraints;
};

}  // namespace tuos
