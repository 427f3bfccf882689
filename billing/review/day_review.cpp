#include "billing/review/day_review.hpp"

#include <algorithm>
#include <utility>

namespace tuos {
namespace {

/// Flat or nearly flat curves are often equal by right.
template <class Number>
std::uint64_t shape_of(const Curve<Number>& values, const SlotSet& slots) {
  constexpr int least_changes = 20;
  std::uint64_t hash = 0;
  std::int64_t previous = 0;
  int changes = 0;
  for_each_slot(slots, [&](int slot) {
    hash = (hash ^ hash >> 29U ^ static_cast<std::uint64_t>(values[slot].units)) * 0x9E3779B97F4A7C15 +
           static_cast<std::uint64_t>(slot);
    changes += std::exchange(previous, values[slot].units) != values[slot].units ? 1 : 0;
  });
  return changes < least_changes ? 0 : hash | 1U;
}

/// Schedules are summed in twelfths of the unit of energy, which keeps division out of the loop.
constexpr auto twelfths_per_unit_of_power = static_cast<std::int64_t>(Energy::one / Power::one);

Energy from_twelfths(std::int64_t sum) { return {sum / slots_per_hour}; }

DayReview::Meter review_meter(const NodeDay& at) {
  DayReview::Meter meter{.node = at.node.id, .account = at.node.account, .region = at.node.region};
  for (int slot = 0; slot < slots_per_day; ++slot) {
    const std::int64_t quantity = at.quantity[slot].units;
    (quantity > 0 ? meter.injected : meter.withdrawn).units += std::abs(quantity);
    meter.amount.units += (at.prices->price[slot] * at.quantity[slot]).units;
  }
  const ReadingCurve& reading = *at.reading;
  std::int64_t scheduled = 0;
  std::int64_t size = 0;
  std::int64_t off = 0;
  std::pair<std::int64_t, int> worst{-1, first_slot(reading.slots)};
  for_each_slot(reading.slots & at.published->slots, [&](int slot) {
    const std::int64_t schedule = at.published->schedule[slot].units * twelfths_per_unit_of_power;
    const std::int64_t miss = std::abs(reading.flow[slot].units * slots_per_hour - schedule);
    meter.metered.units += reading.flow[slot].units;
    scheduled += schedule;
    size += std::abs(schedule);
    off += miss;
    if (miss > worst.first) worst = {miss, slot};
  });
  meter.scheduled = from_twelfths(scheduled);
  meter.schedule_size = from_twelfths(size);
  meter.off_schedule = from_twelfths(off);
  meter.estimates = (reading.estimated & reading.slots).count();
  if (meter.estimates > 0) meter.estimate_event = reading.events.at(first_slot(reading.estimated & reading.slots));
  meter.behind_another = !at.node.host.empty() || !at.node.offtake.empty();
  meter.shape = shape_of(reading.flow, reading.slots & ~reading.estimated);
  if (reading.slots.any()) meter.event = reading.events.at(worst.second);
  return meter;
}

DayReview::Contract review_contract(const MarketDay& market, const ContractDay& contract) {
  const ContractCurve& declared = *contract.declared;
  const NodeDay* plant = market.node(contract.nodes->seller);
  DayReview::Contract own{.parties = {market.accounts[contract.seller], market.accounts[contract.buyer]},
                          .nodes = *contract.nodes,
                          .owner = plant == nullptr ? "" : plant->node.account,
                          .shape = shape_of(declared.value, declared.slots),
                          .event = declared.events.at(first_slot(declared.slots))};
  for_each_slot(declared.slots, [&](int slot) { own.mwh.units += declared.value[slot].units; });
  return own;
}

DayReview::Priced review_prices(const MarketDay& market, const std::string& node, const PriceCurve& curve) {
  const SlotSet provisional = curve.slots & ~value_in(value_in(market.inputs.prices, Publication::final), node).slots;
  DayReview::Priced own{.node = node,
                        .provisional = provisional.count(),
                        .shape = shape_of(curve.price, curve.slots),
                        .event = curve.events.at(first_slot(provisional.any() ? provisional : curve.slots))};
  if (market.node(node) != nullptr) return own;
  std::int64_t size = 0;
  for_each_slot(curve.slots,
                [&](int slot) { size += std::abs(curve.schedule[slot].units) * twelfths_per_unit_of_power; });
  own.unowned = from_twelfths(size);
  return own;
}

}  // namespace

DayReview::DayReview(const SettledDay& settled) : day(settled.market().day) {
  const MarketDay& market = settled.market();
  std::vector<Price> evening_prices;
  meters.reserve(market.nodes.size());
  for (const NodeDay& at : market.nodes) {
    withdrawals[at.node.account] += meters.emplace_back(review_meter(at)).withdrawn;
    has_schedules = has_schedules || !meters.back().schedule_size.zero();
    evening_prices.push_back(at.prices->price[slots_per_day * 3 / 4]);
  }
  for (const ContractDay& contract : market.contracts) contracts.push_back(review_contract(market, contract));
  for (const auto& [node, curve] : market.published.curves()) {
    if (curve->slots.any()) prices.push_back(review_prices(market, node, *curve));
  }
  std::ranges::sort(evening_prices);
  typical_price = std::max(evening_prices.empty() ? Price{} : evening_prices[evening_prices.size() / 2],
                           Price{narrow(1000 * Price::one)});
}

}  // namespace tuos
