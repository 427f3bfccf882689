#include <memory>

#include "settlement/reserve_holdings.hpp"
#include "settlement/rules.hpp"

namespace tuos {
namespace {

const Rule& reserve_rule = declare_rule({.charge = Charge::reserve,
                                         .name = "reserve",
                                         .clause = "WESM Rules 3.13.5, 3.13.8 and 3.13.11.2(b)",
                                         .formula = "{price} x max({scheduled_mw} - {contracted_mw}, 0) / 12",
                                         .labels = {"node", "reserve", "region"},
                                         .figures = {"scheduled_mw", "contracted_mw", "price"}});

const Rule& recovery_rule = declare_rule({.charge = Charge::reserve_recovery,
                                          .name = "reserve-recovery",
                                          .clause = "WESM Rules 3.13.9 and 3.13.11.4",
                                          .formula = "-{price} x {market_mw} / 12",
                                          .labels = {"region", "reserve"},
                                          .figures = {"market_mw", "price"}});

/// All the reserve of one category that the market bought in one region.
struct Bought {
  const Series<Price>* prices = nullptr;
  SlotSet slots;
  Curve<Power> total;
};

}  // namespace

void post_reserves(MarketDay& market, DayBook& book) {
  std::map<std::pair<Region, ReserveCategory>, std::shared_ptr<Bought>> totals;
  for (const ReserveHolding& held : reserve_holdings(market)) {
    const Region region = held.at->node.region.value();
    book.post(
        reserve_rule, held.at->account, held.schedule->slots,
        [held](int slot) {
          return Billed<Exact>{{}, for_an_hour(held.prices->value[slot], bought(*held.schedule, slot))};
        },
        [held, region](int slot) {
          return Working{
              {held.at->node.id, name_of(held.category), name_of(region), held.schedule->scheduled[slot].text(),
               held.schedule->contracted[slot].text(), held.prices->value[slot].text()},
              {held.schedule->events.at(slot), held.prices->events.at(slot)}};
        });
    auto& all = totals[{region, held.category}];
    if (!all) all = std::make_shared<Bought>(Bought{held.prices});
    all->slots |= held.schedule->slots;
    for_each_slot(held.schedule->slots, [&](int slot) { all->total[slot] += bought(*held.schedule, slot); });
  }
  for (const auto& entry : totals) {
    const std::shared_ptr<const Bought> all = entry.second;
    book.post(
        recovery_rule, system_operator_of(market, all->slots), all->slots,
        [all](int slot) { return Billed<Exact>{{}, -for_an_hour(all->prices->value[slot], all->total[slot])}; },
        [all, key = entry.first](int slot) {
          return Working{
              {name_of(key.first), name_of(key.second), all->total[slot].text(), all->prices->value[slot].text()},
              {all->prices->events.at(slot)}};
        });
  }
}

}  // namespace tuos
