#include "settlement/day_steps.hpp"
#include "settlement/weighted_price.hpp"

namespace tuos {
namespace {

void price_zone(MarketDay& market, const std::string& zone, const std::vector<NodeDay*>& members) {
  Curve<WeightedPrice> average;
  SlotSet known = all_slots();
  for (const NodeDay* at : members) {
    const PriceCurve& curve = market.prices.at(at->node.id);
    known &= curve.slots;
    for_each_slot(curve.slots, [&](int slot) {
      average[slot].add(curve.price[slot], -std::min(curve.schedule[slot], Power{}).units);
    });
  }
  for (NodeDay* at : members) {
    PriceCurve& curve = market.prices.edit(at->node.id);
    for_each_slot(known, [&](int slot) {
      curve.price[slot] = average[slot].value();
      at->derivations[slot] = {"zone " + zone};
    });
  }
}

SlotSet voided(const MarketDay& market, const std::string& node, const Series<Price>& ordered) {
  SlotSet slots;
  for (const auto& [id, order] : market.setup.reference.orders.regulator_orders) {
    const SlotSet covered = order.value.intervals.slots_on(market.day);
    if (order.value.action == OrderAction::void_prices && covered.any() && market.lies_in(node, order.value.area))
      slots |= covered & ~ordered.events.written_after(order.event);
  }
  return slots;
}

}  // namespace

void apply_zonal_prices(MarketDay& market) {
  ByName<std::vector<NodeDay*>> zones;
  for (NodeDay& at : market.nodes) {
    const bool follows_offtake = !at.node.offtake.empty() && at.published->slots.none();
    if (!at.node.zone.empty() && at.node.kind == NodeKind::customer && !follows_offtake)
      zones[at.node.zone].push_back(&at);
  }
  for (const auto& [zone, members] : zones) price_zone(market, zone, members);
}

void apply_ordered_prices(MarketDay& market) {
  for (const auto& entry : market.inputs.ordered_prices) {
    const Series<Price>& ordered = entry.second;
    const SlotSet slots = ordered.slots & ~voided(market, entry.first, ordered);
    if (slots.none()) continue;
    PriceCurve& curve = market.prices.edit(entry.first);
    market.unordered_prices[entry.first] = {slots & curve.slots, curve.price, curve.events};
    for_each_slot(slots, [&](int slot) { impose(curve, slot, ordered.value[slot], PriceFlag::ordered); });
    curve.events.add(slots, ordered.events);
  }
}

void apply_offtake_prices(MarketDay& market) {
  for (const NodeDay& at : market.nodes) {
    if (!at.node.offtake.empty() && at.published->slots.none()) market.prices.follow(at.node.id, at.node.offtake);
  }
}

}  // namespace tuos
