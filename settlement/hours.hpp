#pragma once

#include <memory>

#include "settlement/weighted_price.hpp"
#include "settlement/withdrawal_shares.hpp"

// What the hourly rulebook's rules share. An hour's values stand in the slot that ends it.

namespace tuos {

template <class Visit>
void for_each_slot_of_hour(int hour_end, const Visit& visit) {
  for (int slot = hour_end - slots_per_hour + 1; slot <= hour_end; ++slot) visit(slot);
}

template <class Values>
auto hour_sum(const Values& values, const SlotSet& slots, int hour_end) {
  typename Values::value_type sum;
  for_each_slot_of_hour(hour_end, [&](int slot) {
    if (slots[slot]) sum += values[slot];
  });
  return sum;
}

/// The five-minute prices weighted by schedule (DC2016-10-0014, 3.10.6).
inline Price hourly_price(const PriceCurve& curve, int hour_end) {
  WeightedPrice average;
  for_each_slot_of_hour(hour_end,
                        [&](int slot) { average.add(curve.price[slot], magnitude(curve.schedule[slot].units)); });
  return average.value();
}

/// Every slot of the hours that end in these.
inline SlotSet whole_hours(const SlotSet& ends) {
  SlotSet slots;
  for_each_slot(ends, [&](int end) { slots |= slots_between(end - slots_per_hour + 1, end); });
  return slots;
}

inline void add_hour_events(const Provenance& from, int hour_end, std::vector<Position>& events) {
  for_each_slot_of_hour(hour_end, [&](int slot) {
    if (std::find(events.begin(), events.end(), from.at(slot)) == events.end()) events.push_back(from.at(slot));
  });
}

/// By each node's gross quantity over the hour.
inline std::shared_ptr<const Withdrawals> hourly_withdrawals(const MarketDay& market, SettlementRegion region,
                                                             std::optional<Region> zone = {}) {
  auto withdrawals = std::make_shared<Withdrawals>();
  withdrawals->basis = ShareBasis::net_withdrawal;
  withdrawals->regions = zone ? std::vector{*zone} : market.regions_in(region);
  const SlotSet hours = hour_ends(all_slots());
  for (const NodeDay& at : market.nodes) {
    if (market.settlement_region(at.node.region) != region || (zone && at.node.region != zone)) continue;
    for_each_slot(hours, [&](int end) { withdrawals->add(at.account, end, hour_sum(at.quantity, all_slots(), end)); });
  }
  return withdrawals;
}

}  // namespace tuos
