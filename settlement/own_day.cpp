#include "settlement/own_day.hpp"

#include "settlement/day_steps.hpp"
#include "settlement/rules.hpp"

namespace tuos {
namespace {

std::vector<PostRule> own_rules_of(RulebookName name) {
  std::vector<PostRule> rules = rules_of(name);
  std::ranges::replace(rules, &post_surplus, &post_surplus_estimate);
  std::erase(rules, &post_administered_differential);
  rules.insert(std::ranges::find(rules, &post_orders), post_published_shares);
  rules.insert(std::ranges::find(rules, &post_releases), post_published_balances);
  return rules;
}

/// Without signs. The limits on input rule out overflow.
template <class Number>
Wide size_of(const Curve<Number>& curve) {
  std::int64_t size = 0;
  for (const Number value : curve) size += std::abs(value.units);
  return size;
}

}  // namespace

const DayFormulas own_day_formulas{.paying_slots = withdrawing_slots,
                                   .rules_of = own_rules_of,
                                   .is_netted = is_pooled,
                                   .release = release_what_was_billed,
                                   .exempted = exemption_of};

bool has_whole_schedules(const MarketDay& market) {
  Curve<Power> generation;
  Curve<Power> load;
  for (const auto& entry : market.published.curves()) {
    const PriceCurve& curve = *entry.second;
    for_each_slot(curve.slots, [&](int slot) {
      generation[slot] += std::max(curve.schedule[slot], Power{});
      load[slot] -= std::min(curve.schedule[slot], Power{});
    });
  }
  for (int slot = 0; slot < slots_per_day; ++slot) {
    if (load[slot].zero() || 10 * std::abs((generation[slot] - load[slot]).units) > load[slot].units) return false;
  }
  return true;
}

bool seems_partial(const MarketDay& market) {
  Wide unmetered = 0;

  Wide injected = 0;
  Wide withdrawn = 0;
  bool has_meter = false;
  for (const std::string& node : market.unregistered) unmetered += size_of(market.published.at(node).schedule);
  for (const NodeDay& at : market.nodes) {
    const bool read = at.reading->slots.any();
    has_meter |= read;
    if (!read && !at.node.unmetered) unmetered += size_of(at.published->schedule);
    std::int64_t net = 0;
    for (const Energy quantity : at.quantity) net += quantity.units;
    (net > 0 ? injected : withdrawn) += std::abs(net);
  }
  Wide metered = 0;
  for (auto at = market.nodes.begin(); at != market.nodes.end() && metered < unmetered; ++at) {
    if (at->reading->slots.any() || at->node.unmetered) metered += size_of(at->published->schedule);
  }
  return has_meter && (unmetered > metered || 4 * std::min(injected, withdrawn) < std::max(injected, withdrawn));
}

}  // namespace tuos
