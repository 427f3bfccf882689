#include "settlement/hours.hpp"
#include "settlement/reserve_holdings.hpp"
#include "settlement/rules.hpp"
#include "settlement/weighted_price.hpp"

namespace tuos {
namespace {

const Rule& hourly_reserve_rule =
    declare_rule({.charge = Charge::reserve,
                  .name = "hourly-reserve",
                  .clause = "DC2016-10-0014, clauses 3.10.7, 3.13.5 and 3.13.9",
                  .formula = "{price} x max({sum_scheduled_mw} - {sum_contracted_mw}, 0) / 12",
                  .labels = {"node", "reserve", "region"},
                  .figures = {"sum_scheduled_mw", "sum_contracted_mw", "price"}});

const Rule& hourly_recovery_rule = declare_rule({.charge = Charge::reserve_recovery,
                                                 .name = "hourly-reserve-recovery",
                                                 .clause = "DC2016-10-0014, clause 3.13.10, by an assumed key",
                                                 .formula = "{market_amount} x {withdrawal} / {market_withdrawal}",
                                                 .figures = {"market_amount", "withdrawal", "market_withdrawal"},
                                                 .is_share = true});

/// By the price series of a region and category, which is weighted by all that is scheduled against it.
using HourlyPrices = std::map<const Series<Price>*, Curve<WeightedPrice>>;

std::shared_ptr<const HourlyPrices> weigh_prices(const std::vector<ReserveHolding>& holdings) {
  auto prices = std::make_shared<HourlyPrices>();
  for (const ReserveHolding& held : holdings) {
    Curve<WeightedPrice>& hourly = (*prices)[held.prices];
    for_each_slot(hour_ends(held.schedule->slots), [&](int end) {
      for_each_slot_of_hour(end, [&](int slot) {
        if (held.schedule->slots[slot]) hourly[end].add(held.prices->value[slot], held.schedule->scheduled[slot].units);
      });
    });
  }
  return prices;
}

}  // namespace

void post_hourly_reserves(MarketDay& market, DayBook& book) {
  const std::vector<ReserveHolding> holdings = reserve_holdings(market);
  const auto prices = weigh_prices(holdings);
  const bool by_zone =
      market.setup.reference.rules.is(Parameter::reserve_recovery_zones, RecoveryZones::regions, market.day);
  std::map<std::pair<SettlementRegion, std::optional<Region>>, SharedAmounts> costs;
  for (const ReserveHolding& held : holdings) {
    const ReserveSchedule& schedule = *held.schedule;
    const auto price = [prices, held](int end) { return prices->at(held.prices)[end].value(); };
    const auto term = [&schedule, price](int end) {
      const Power net =
          hour_sum(schedule.scheduled, schedule.slots, end) - hour_sum(schedule.contracted, schedule.slots, end);
      return Billed<Exact>{{}, for_an_hour(price(end), std::max(net, Power{}))};
    };
    const SlotSet hours = hour_ends(schedule.slots);
    book.post(hourly_reserve_rule, held.at->account, hours, term, [&schedule, held, price](int end) {
      Working working{{held.at->node.id, name_of(held.category), name_of(held.at->node.region.value()),
                       hour_sum(schedule.scheduled, schedule.slots, end).text(),
                       hour_sum(schedule.contracted, schedule.slots, end).text(), price(end).text()}};
      for (const Provenance* source : {&schedule.events, &held.prices->events})
        add_hour_events(*source, end, working.events);
      return working;
    });
    SharedAmounts& cost =
        costs[{market.settlement_region(held.at->node.region), by_zone ? held.at->node.region : std::nullopt}];
    cost.slots |= hours;
    for_each_slot(hours, [&](int end) { cost.amount[end] -= term(end).amount; });
  }
  for (auto& [zone, cost] : costs) {
    cost.item = "reserve";
    cost.is_private = true;  // It can be all one provider's.
    post_by_withdrawal(hourly_recovery_rule, std::move(cost), hourly_withdrawals(market, zone.first, zone.second),
                       market, book);
  }
}

}  // namespace tuos
