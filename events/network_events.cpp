#include "events/network_events.hpp"

#include "events/fields.hpp"
#include "events/in_force.hpp"

namespace tuos {

void fields(auto& field, Bus& bus) {
  field("bus", bus.id);
  field("region", bus.region);
  field("from", bus.days.from, dawn);
  field("to", bus.days.to, eternity);
}

void fields(auto& field, AcLine& line) {
  field("line", line.id);
  field("from_bus", line.from);
  field("to_bus", line.to);
  field("reactance", line.reactance);
  field("resistance", line.resistance);
  field("limit_mw", line.limit);
  field("from", line.days.from, dawn);
  field("to", line.days.to, eternity);
}

void fields(auto& field, DcLink& link) {
  field("link", link.id);
  field("from_bus", link.from);
  field("to_bus", link.to);
  field("limit_mw", link.limit);
  field("reverse_limit_mw", link.reverse_limit);
  field("from", link.days.from, dawn);
  field("to", link.days.to, eternity);
}

void fields(auto& field, Outage& outage) {
  field("outage", outage.id);
  field("line", outage.line);
  fields(field, outage.intervals);
}

void fields(auto& field, Contingency& contingency) {
  field("contingency", contingency.id);
  field("line", contingency.line);
  field("rating_percent", contingency.rating);
  field("lifted", contingency.lifted);
  field("from", contingency.days.from, dawn);
  field("to", contingency.days.to, eternity);
}

void fields(auto& field, OverridingConstraint& constraint) {
  field("constraint", constraint.id);
  field("node", constraint.node);
  field("line", constraint.line);
  fields(field, constraint.intervals);
  field("min_mw", constraint.least);
  field("max_mw", constraint.most);
}

Event to_event(const Bus& bus) { return event_for(EventType::bus, bus.id, bus); }
Event to_event(const AcLine& line) { return event_for(EventType::line, line.id, line); }
Event to_event(const DcLink& link) { return event_for(EventType::hvdc_link, link.id, link); }
Event to_event(const Outage& outage) { return event_for(EventType::outage, outage.id, outage); }
Event to_event(const Contingency& contingency) {
  return event_for(EventType::contingency, contingency.id, contingency);
}
Event to_event(const OverridingConstraint& constraint) {
  return event_for(EventType::overriding_constraint, constraint.id, constraint);
}

void Grid::add(std::span<const Event> events) {
  using enum EventType;
  static constexpr PerType<is_in<trait::Family::network>, void(Grid&, const std::string&, std::string_view)> folds{
      {bus, [](Grid& all, auto& id, auto body) { all.buses[id].push_back(from_body<Bus>(body)); }},
      {line, [](Grid& all, auto& id, auto body) { all.lines[id].push_back(from_body<AcLine>(body)); }},
      {hvdc_link, [](Grid& all, auto& id, auto body) { all.links[id].push_back(from_body<DcLink>(body)); }},
      {contingency,
       [](Grid& all, auto& id, auto body) { all.contingencies[id].push_back(from_body<Contingency>(body)); }},
      {outage, [](Grid& all, auto& id, auto body) { all.outages[id] = from_body<Outage>(body); }},
      {overriding_constraint,
       [](Grid& all, auto& id, auto body) { all.constraints[id] = from_body<OverridingConstraint>(body); }}};
  for_each_in_force(events, [&](EventType type, const Event& event) {
    if (const auto fold = folds.find(type)) fold(*this, event.subject, event.body);
  });
}

}  // namespace tuos
