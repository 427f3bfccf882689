#include "settlement/intervened.hpp"

namespace tuos {

Intervened::Intervened(const Reference& reference, Date day) {
  const Lazy<ByName<std::set<std::string>>> islands([&] { return reference.parties.islands(day); });
  for (const auto& [id, declared] : reference.orders.interventions) {
    const SlotSet slots = declared.value.intervals.slots_on(day);
    if (slots.none()) continue;
    any_ |= slots;
    declarations_.emplace_back(slots, declared.event);
    const std::string& area = declared.value.area;
    for (std::size_t i = 0; i < regions_.size(); ++i) {
      if (area == whole_system || area == names_of(Region{})[i]) regions_[i] |= slots;
    }
    if (islands->contains(area)) islands_.try_emplace(area, Island{islands->at(area)}).first->second.slots |= slots;
  }
}

const std::string* Intervened::island_of(const Node& node, int slot) const {
  for (const auto& [name, island] : islands_) {
    if (island.slots[slot] && island.holds(node)) return &name;
  }
  return nullptr;
}

SlotSet Intervened::of_node(const Node& node) const {
  SlotSet slots = node.region ? of_region(*node.region) : regions_[0] & regions_[1] & regions_[2];
  for (const auto& [name, island] : islands_) {
    if (island.holds(node)) slots |= island.slots;
  }
  return slots;
}

std::vector<std::string> Intervened::island_nodes(int slot) const {
  std::set<std::string> all;
  for (const auto& [name, island] : islands_) {
    if (island.slots[slot]) all.insert(island.nodes.begin(), island.nodes.end());
  }
  return {all.begin(), all.end()};
}

std::vector<Position> Intervened::events(int slot) const {
  std::vector<Position> found;
  for (const auto& [slots, event] : declarations_) {
    if (slots[slot]) found.push_back(event);
  }
  return found;
}

std::vector<Date> similar_days(Date day, const Rulebook& rules) {
  const bool holiday = rules.calendar.holiday(day) != nullptr;
  std::vector<Date> days;
  for (int back = 1, furthest = rules.whole(Parameter::look_back_days, day); back <= furthest; ++back) {
    const bool was_holiday = rules.calendar.holiday(day - back) != nullptr;
    if (holiday ? was_holiday : !was_holiday && back % 7 == 0) days.push_back(day - back);
  }
  return days;
}

}  // namespace tuos
