#include <fmt/core.h>

#include "settlement/day_formulas.hpp"
#include "settlement/day_steps.hpp"
#include "settlement/intervened.hpp"
#include "settlement/weighted_price.hpp"

namespace tuos {
namespace {

/// The intervals in which a node's price stands as it is.
SlotSet already_priced(const PriceCurve& curve) {
  SlotSet slots;
  for_each_slot(curve.slots, [&](int slot) {
    slots[slot] = curve.flag[slot] == PriceFlag::ordered || curve.flag[slot] == PriceFlag::administered;
  });
  return slots;
}

struct Member {
  NodeDay* at;
  SlotSet administered;
  SlotSet computed;
  SlotSet paying;
};

/// The nodes that are administered together in one interval.
class Area {
 public:
  Area(MarketDay& market, const Intervened& intervened, int slot)
      : market_(market), intervened_(intervened), slot_(slot) {}

  void add(const Member& member) {
    NodeDay& at = *member.at;
    const Energy quantity = at.quantity[slot_];
    computing_ = computing_ || member.computed[slot_];
    if (member.paying[slot_]) {
      withdrawal_ -= quantity;
      if (member.computed[slot_]) customers_.push_back(&at);
      return;
    }
    const Price price = market_.prices.at(at.node.id).price[slot_];
    generators_ += price * quantity;
    average_.add(price, std::max(quantity, Energy{}).units);
  }

  /// APDM 4.2.5. An island has no links (APDM 4.2.7).
  void count_links(SettlementRegion region) {
    if (!computing_) return;
    const auto& links = market_.setup.reference.parties.links;
    for (const Link& link : links.on(market_.day)) {
      const bool within =
          market_.settlement_region(link.from) == region && market_.settlement_region(link.to) == region;
      const bool from_inside = intervened_.of_region(link.from)[slot_];
      if (within && from_inside != intervened_.of_region(link.to)[slot_]) count_link(link, from_inside, region);
    }
    const auto normal = [&](Region other) {
      return market_.settlement_region(other) == region && !intervened_.of_region(other)[slot_];
    };
    if (!normal(Region::luzon) && !normal(Region::visayas) && !normal(Region::mindanao)) return;
    for (const auto& [id, schedule] : market_.inputs.link_schedules) {
      if (!links.all.contains(id)) market_.note(Missing::link, id, this_slot());
    }
  }

  /// APDM 4.2.2. With no withdrawal the customers' prices stand, and the amount falls to the surplus.
  void price_customers() {
    if (!withdrawal_.positive()) return;
    const Price price{narrow(divide_half_even((generators_ + links_).units, withdrawal_.units))};
    if (magnitude(price.units) > largest_price.units) refuse_overflow();
    const std::vector<Position> declared = intervened_.events(slot_);
    events_.insert(events_.end(), declared.begin(), declared.end());
    const Derivation derivation{
        fmt::format("APDM 4.2.2: (generators {} + links {}) / withdrawal {}{}", generators_.text(), links_.text(),
                    withdrawal_.text(), estimated_ ? " with a link flow estimated" : ""),
        events_};
    for (NodeDay* at : customers_) {
      impose(market_.prices.edit(at->node.id), slot_, price, PriceFlag::administered);
      at->derivations[slot_] = derivation;
    }
  }

 private:
  SlotSet this_slot() const { return SlotSet().set(slot_); }

  void count_link(const Link& link, bool from_inside, SettlementRegion region) {
    Export flow{.link = link.id, .slot = slot_, .region = region};
    const auto* reading = find_in(market_.inputs.link_readings, link.id);
    const auto* schedule = find_in(market_.inputs.link_schedules, link.id);
    if (reading != nullptr && reading->slots[slot_]) {
      flow.quantity = reading->value[slot_];
      flow.event = reading->events.at(slot_);
    } else if (schedule != nullptr && schedule->slots[slot_]) {
      flow.quantity = energy_of_interval(schedule->value[slot_]);
      flow.event = schedule->events.at(slot_);
      flow.estimated = estimated_ = true;
      ++market_.estimated_link_flows;
    } else {
      market_.note(Missing::link_flow, link.id, this_slot());
    }
    if (!from_inside) flow.quantity = -flow.quantity;
    const PriceCurve& reference = market_.prices_for(from_inside ? link.to_node : link.from_node, this_slot());
    flow.reference_price = reference.price[slot_];
    flow.generators_price = average_.has_weight() ? average_.value() : flow.reference_price;
    links_ -= (flow.quantity.positive() ? flow.generators_price : flow.reference_price) * flow.quantity;
    events_.insert(events_.end(), {flow.event, reference.events.at(slot_)});
    if (flow.quantity.positive()) market_.exports.push_back(flow);
  }

  MarketDay& market_;
  const Intervened& intervened_;
  int slot_;
  bool computing_ = false;
  bool estimated_ = false;
  Exact generators_;
  Exact links_;
  WeightedPrice average_;
  Energy withdrawal_;
  std::vector<NodeDay*> customers_;
  std::vector<Position> events_;
};

void price_customers(MarketDay& market, const Intervened& intervened, const std::vector<Member>& members, int slot) {
  ByName<Area> islands;
  std::map<SettlementRegion, Area> regions;
  for (const Member& member : members) {
    if (!member.administered[slot]) continue;
    const Node& node = member.at->node;
    if (const std::string* island = intervened.island_of(node, slot)) {
      islands.try_emplace(*island, market, intervened, slot).first->second.add(member);
    } else {
      regions.try_emplace(market.settlement_region(node.region), market, intervened, slot).first->second.add(member);
    }
  }
  for (auto& [name, island] : islands) island.price_customers();
  for (auto& [region, area] : regions) {
    area.count_links(region);
    area.price_customers();
  }
}

}  // namespace

SlotSet withdrawing_slots(const NodeDay& at) {
  SlotSet slots;
  for (int slot = 0; slot < slots_per_day; ++slot)
    slots[slot] = at.quantity[slot].zero() ? at.node.kind == NodeKind::customer : at.quantity[slot].negative();
  return slots;
}

void apply_administered_prices(MarketDay& market) {
  const Intervened intervened(market.setup.reference, market.day);
  if (intervened.slots().none()) return;
  const SlotSet regional = intervened.of_region(Region::luzon) | intervened.of_region(Region::visayas) |
                           intervened.of_region(Region::mindanao);
  std::vector<Member> members;
  std::vector<PriceWanted> generators;
  for (NodeDay& at : market.nodes) {
    const SlotSet administered = intervened.of_node(at.node);
    if (!at.node.region) market.note(Missing::region, at.node.id, regional & ~administered);
    if (administered.none()) continue;
    const SlotSet computed = administered & ~already_priced(market.prices.at(at.node.id));
    const SlotSet paying = market.setup.formulas.paying_slots(at);
    members.push_back({.at = &at, .administered = administered, .computed = computed, .paying = paying});
    if ((computed & ~paying).any()) generators.push_back({&at, computed & ~paying});
  }
  apply_historical_prices(market, generators);
  for (const auto& [at, slots] : generators) cap_administered_price(market, *at, slots);
  for_each_slot(intervened.slots(), [&](int slot) { price_customers(market, intervened, members, slot); });
}

}  // namespace tuos
