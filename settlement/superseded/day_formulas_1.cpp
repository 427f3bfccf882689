#include "settlement/superseded/day_formulas_1.hpp"

#include <algorithm>

#include "settlement/rules.hpp"
#include "settlement/superseded/day_formulas_2.hpp"

namespace tuos {
namespace {

SlotSet paying_slots_1(const NodeDay& at) { return at.node.kind == NodeKind::customer ? all_slots() : SlotSet(); }

std::vector<PostRule> rules_1(RulebookName name) {
  std::vector<PostRule> rules = rules_of(name);
  std::ranges::replace(rules, &post_hourly_transmission_rights, &post_transmission_rights);
  return rules;
}

}  // namespace

const DayFormulas day_formulas_1{.paying_slots = paying_slots_1,
                                 .rules_of = rules_1,
                                 .is_netted = is_netted_2,
                                 .release = post_releases_2,
                                 .exempted = no_exemption_2};

}  // namespace tuos
