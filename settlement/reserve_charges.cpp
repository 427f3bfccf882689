// What a provider of reserve is charged.

#include "settlement/reserve_holdings.hpp"
#include "settlement/rules.hpp"

namespace tuos {
namespace {

const Rule& deduction_rule = declare_rule({.charge = Charge::reserve_deduction,
                                           .name = "reserve-deduction",
                                           .clause = "WESM Rules 3.8.7, by an assumed deduction",
                                           .formula = "-{price} x min({undelivered_mw}, {market_mw}) / 12",
                                           .labels = {"node", "reserve", "region"},
                                           .figures = {"undelivered_mw", "market_mw", "price"}});

const Rule& relief_rule = declare_rule({.charge = Charge::reserve_recovery,
                                        .name = "reserve-recovery-deduction",
                                        .clause = deduction_rule.clause,
                                        .formula = "{price} x min({undelivered_mw}, {market_mw}) / 12",
                                        .labels = {"provider", "reserve", "region"},
                                        .figures = deduction_rule.figures});

const Rule& reserve_fee_rule = declare_rule({.charge = Charge::market_fee,
                                             .name = "reserve-fee",
                                             .clause = "WESM Rules 2.10",
                                             .formula = "-{rate} x {mwh}",
                                             .labels = {"node", "reserve"},
                                             .figures = {"mwh", "rate"}});

}  // namespace

void post_reserve_deductions(MarketDay& market, DayBook& book) {
  if (market.inputs.undelivered_reserves.empty()) return;
  for (const ReserveHolding& held : reserve_holdings(market)) {
    const Series<Power>* missed =
        find_in(market.inputs.undelivered_reserves, std::pair(held.at->node.id, held.category));
    const SlotSet slots = missed == nullptr ? SlotSet() : missed->slots & held.schedule->slots;
    if (slots.none()) continue;
    const auto worth = [held, missed](int slot) {
      return Billed<Exact>{
          {}, for_an_hour(held.prices->value[slot], std::min(missed->value[slot], bought(*held.schedule, slot)))};
    };
    const auto working = [held, missed](int slot) {
      return Working{{held.at->node.id, name_of(held.category), name_of(held.at->node.region.value()),
                      missed->value[slot].text(), bought(*held.schedule, slot).text(), held.prices->value[slot].text()},
                     {missed->events.at(slot), held.schedule->events.at(slot), held.prices->events.at(slot)}};
    };
    book.post(deduction_rule, held.at->account, slots, [worth](int slot) { return -worth(slot); }, working);
    book.post(relief_rule, system_operator_of(market, slots), slots, worth, working);
  }
}

void post_reserve_fee(MarketDay& market, DayBook& book) {
  const auto rate = market.setup.reference.rules.number<Price>(Parameter::reserve_fee_per_mwh, market.day);
  if (rate.zero()) return;
  for (const ReserveHolding& held : reserve_holdings(market)) {
    const auto term = [held, rate](int slot) {
      const Energy quantity = energy_of_interval(bought(*held.schedule, slot));
      return Billed<Exact>{quantity, -rate * quantity};
    };
    book.post(reserve_fee_rule, held.at->account, held.schedule->slots, term, [held, term, rate](int slot) {
      return Working{{held.at->node.id, name_of(held.category), term(slot).mwh.text(), rate.text()},
                     {held.schedule->events.at(slot)}};
    });
  }
}

}  // namespace tuos
