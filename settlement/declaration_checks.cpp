#include "settlement/declaration_checks.hpp"

#include <fmt/core.h>

namespace tuos {

std::string fault_in_cover(const std::string& seller, const std::string& buyer, Date day, const SlotSet& declared) {
  if (declared.all()) return "";
  return fmt::format("{} declares to {} for only {} of the 288 intervals of {}; a declaration covers a whole day",
                     seller, buyer, declared.count(), day.text());
}

std::string fault_in_declaring_time(Date day, Moment at, const Rulebook& rules) {
  const Date deadline = day + rules.whole(Parameter::declaration_days, day);
  if (at.date() <= deadline) return "";
  return fmt::format("declarations for {} were due by the end of {}", day.text(), deadline.text());
}

std::string default_reference_node(const std::string& seller, Date day, const Register& parties) {
  std::vector<Node> own = parties.nodes(day);
  std::erase_if(own, [&](const Node& node) { return node.account != seller; });
  if (own.size() > 1) std::erase_if(own, [](const Node& node) { return node.kind != NodeKind::generator; });
  return own.size() == 1 ? own.front().id : "";
}

}  // namespace tuos
