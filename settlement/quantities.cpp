#include "domain/apportion.hpp"
#include "domain/platform/processor.hpp"
#include "settlement/day_steps.hpp"

namespace tuos {
namespace {

/// The node's reading, in a copy that may be changed.
ReadingCurve& blend(MarketDay& market, NodeDay& at) {
  ReadingCurve& copy = market.blended_readings.emplace_back(*at.reading);
  at.reading = &copy;
  return copy;
}

/// Rules 3.13.6(g). The parts keep the meter's total, and are equal if no unit shows any output.
void split_meter(MarketDay& market, const ReadingCurve& meter, const std::vector<NodeDay*>& units) {
  std::vector<const Series<Power>*> telemetry;
  SlotSet known = meter.slots;
  for (const NodeDay* unit : units) {
    telemetry.push_back(find_in(market.inputs.telemetry, unit->node.id));
    known &= telemetry.back() == nullptr ? SlotSet() : telemetry.back()->slots;
  }
  std::vector<ReadingCurve*> readings;
  for (NodeDay* unit : units) readings.push_back(&blend(market, *unit));
  for_each_slot(known, [&](int slot) {
    std::vector<Wide> weights;
    for (const auto* measured : telemetry) weights.push_back(std::max(measured->value[slot], Power{}).units);
    if (*std::max_element(weights.begin(), weights.end()) == 0) weights.assign(weights.size(), 1);
    const std::vector<Wide> parts = apportion(meter.flow[slot].units, weights);
    for (std::size_t i = 0; i < units.size(); ++i) {
      if (readings[i]->events.at(slot) > meter.events.at(slot)) continue;
      readings[i]->flow[slot] = {narrow(parts[i])};
      readings[i]->estimated[slot] = meter.estimated[slot];
      units[i]->shared.set(slot);
    }
  });
  for (std::size_t i = 0; i < units.size(); ++i) {
    readings[i]->slots |= units[i]->shared;
    readings[i]->events.add(units[i]->shared, meter.events);
  }
}

void split_shared_meters(MarketDay& market) {
  if (market.inputs.shared_meters.empty()) return;
  ByName<std::vector<NodeDay*>> by_meter;
  for (NodeDay& at : market.nodes) by_meter[at.node.meter].push_back(&at);
  for (const auto& [name, meter] : market.inputs.shared_meters) {
    const std::vector<NodeDay*>& units = value_in(by_meter, name);
    if (units.empty()) market.note(Missing::owner, "meter " + name, meter.slots);
    if (!units.empty()) split_meter(market, meter, units);
  }
}

/// Rules 3.13.6(f).
void apply_correction(MarketDay& market, NodeDay& at) {
  const Series<Energy>* correction = find_in(market.inputs.corrections, at.node.id);
  if (correction == nullptr) return;
  ReadingCurve& reading = blend(market, at);
  for_each_slot(correction->slots, [&](int slot) { reading.flow[slot] = correction->value[slot]; });
  reading.slots |= correction->slots;
  reading.estimated &= ~correction->slots;
  reading.events.add(correction->slots, correction->events);
  at.corrected = correction->slots;
}

bool shows_injection(const ReadingCurve& reading) {
  return vectorised([&] {
    std::int64_t most = 0;
    for_each_slot(reading.slots, [&](int slot) { most = std::max(most, +reading.flow[slot].units); });
    return most > 0;
  });
}

/// Rules 3.13.6(a).
void take_own_flow(MarketDay& market, NodeDay& at, bool is_host) {
  const bool untraceable = at.node.kind == NodeKind::customer && !at.node.embedded_generation && !is_host;
  at.injection_ignored = untraceable && shows_injection(*at.reading);
  if (at.reading->slots.all() && !at.injection_ignored) {
    at.quantity = at.reading->flow;
    return;
  }
  const Energy most = untraceable ? Energy{} : largest_energy;
  Curve<Energy>& quantity = market.worked_quantities.emplace_back();
  for (int slot = 0; slot < slots_per_day; ++slot) quantity[slot] = std::min(at.flow(slot), most);
  at.quantity = quantity;
}

/// Takes each node's quantity, as it was before this step, from that of the node it names.
void net_out(MarketDay& market, std::string Node::* names) {
  std::map<NodeDay*, Curve<Energy>*> netted;
  for (const NodeDay& at : market.nodes) {
    if ((at.node.*names).empty()) continue;
    const NodeDay* named_node = market.node(at.node.*names);
    if (named_node == nullptr) {
      market.note(Missing::host, at.node.id, all_slots());
      continue;
    }
    NodeDay& target = market.nodes[named_node - market.nodes.data()];
    Curve<Energy>*& left = netted[&target];
    if (left == nullptr) std::ranges::copy(target.quantity, (left = &market.worked_quantities.emplace_back())->begin());
    const std::int64_t largest = vectorised([own = left->data(), taken = at.quantity] {
      std::int64_t most = 0;
      for (int slot = 0; slot < slots_per_day; ++slot)
        most = std::max(most, std::abs(own[slot].units -= taken[slot].units));
      return most;
    });
    if (largest > largest_energy.units) refuse_overflow();
    target.netted.push_back(&at);
  }
  for (const auto& [target, left] : netted) target->quantity = *left;
}

}  // namespace

void find_quantities(MarketDay& market) {
  static const ReadingCurve unread;
  const bool metered = market.setup.quantities == Quantities::metered;
  std::set<std::string> hosts;
  OrderedFinder find_reading(market.inputs.readings);
  for (NodeDay& at : market.nodes) {
    const ReadingCurve* reading = metered ? find_reading(at.node.id) : nullptr;
    at.reading = reading == nullptr ? &unread : reading;
    if (!at.node.host.empty()) hosts.insert(at.node.host);
  }
  if (metered) split_shared_meters(market);
  for (NodeDay& at : market.nodes) {
    if (metered) apply_correction(market, at);
    take_own_flow(market, at, hosts.contains(at.node.id));
  }
  net_out(market, &Node::host);
  net_out(market, &Node::offtake);
}

}  // namespace tuos
