#include "settlement/reserve_holdings.hpp"

#include <ranges>

#include "settlement/rules.hpp"

namespace tuos {
namespace {

using Schedules = std::map<std::pair<std::string, ReserveCategory>, const ReserveSchedule*>;

/// The published results stand in, with nothing contracted, wherever a settled node has no schedule of its own.
Schedules with_published(MarketDay& market) {
  Schedules all;
  for (const auto& [key, schedule] : market.inputs.reserve_schedules) all[key] = &schedule;
  if (market.inputs.published_reserves.empty()) return all;
  const bool borne = market.setup.own != nullptr || !market.system_operators->empty();
  const bool bears_reserve =
      std::ranges::any_of(*market.system_operators, [&](const std::string& each) { return market.concerns(each); });
  for (const auto& [key, published] : market.inputs.published_reserves) {
    const NodeDay* at = market.node(key.first);
    const ReserveSchedule& own = value_in(market.inputs.reserve_schedules, key);
    const SlotSet lacking = published.slots & ~own.slots;
    if (at == nullptr && market.is_published() && bears_reserve) market.note(Missing::owner, key.first, lacking);
    // With the publication others' reserve is known too, for the System Operator and for an hour's price.
    if (at == nullptr || (at->stands_in && !market.is_published()) || lacking.none()) continue;
    if (!borne) {
      ++market.unsettled_reserves;
      continue;
    }
    if (!market.is_published() || !at->stands_in || bears_reserve) market.published_reserves.insert(key);
    all[key] = &market.blended_reserves.emplace_back(own);
    overlay(market.blended_reserves.back(), &ReserveSchedule::scheduled, published, lacking);
  }
  return all;
}

}  // namespace

std::vector<ReserveHolding> reserve_holdings(MarketDay& market) {
  const Reference& reference = market.setup.reference;
  const bool any_provider = reference.rules.is(Parameter::reserve_providers, Providers::any, market.day);
  auto providers = market.inputs.listed_providers;
  for (const Provider& each : reference.parties.providers.on(market.day)) providers.emplace(each.node, each.category);
  // The operator publishes only the schedules that it pays for.
  if (market.is_published())
    std::ranges::copy(std::views::keys(market.inputs.published_reserves), std::inserter(providers, providers.end()));
  market.unsettled_reserves = market.unregistered_reserves = 0;
  std::vector<ReserveHolding> holdings;
  for (const auto& [key, held] : with_published(market)) {
    const ReserveSchedule& schedule = *held;
    const auto& [id, category] = key;
    const NodeDay* at = market.node(id);
    if (at == nullptr || !at->node.region) {
      market.note(at == nullptr ? Missing::owner : Missing::region, id, schedule.slots);
      continue;
    }
    // Rules 2.3.5.4
    if (!any_provider && !providers.contains(key)) {
      ++market.unregistered_reserves;
      continue;
    }
    const auto* prices = find_in(market.inputs.reserve_prices, std::pair(*at->node.region, category));
    const SlotSet unpriced = prices == nullptr ? schedule.slots : schedule.slots & ~prices->slots;
    market.note(Missing::reserve_price, name_of(*at->node.region) + " " + name_of(category), unpriced);
    if (unpriced.none()) holdings.push_back({at, category, &schedule, prices});
  }
  return holdings;
}

}  // namespace tuos
