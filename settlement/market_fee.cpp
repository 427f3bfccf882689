#include "settlement/rules.hpp"

namespace tuos {
namespace {

const Rule& fee_rule = declare_rule({.charge = Charge::market_fee,
                                     .name = "market-fee",
                                     .clause = "WESM Rules 2.10 and 3.13.11.1(b)",
                                     .formula = "-{rate} x {mwh}",
                                     .labels = {"node"},
                                     .figures = {"mwh", "rate"}});

}  // namespace

void post_market_fee(MarketDay& market, DayBook& book) {
  const auto rate = market.setup.reference.rules.number<Price>(Parameter::market_fee_per_mwh, market.day);
  if (rate.zero()) return;
  for (const NodeDay& at : market.nodes) {
    if (at.node.kind != NodeKind::generator) continue;
    const auto term = [&at, charged = -rate](int slot) {
      const Energy injection = std::max(at.quantity[slot], Energy{});
      return Billed<Exact>{injection, charged * injection};
    };
    book.post(fee_rule, at.account, all_slots(), term, [&at, term, rate](int slot, WorkingSink& out) {
      out.text(at.node.id);
      out.figures(term(slot).mwh, rate);
      out.event(at.reading->events.at(slot));
    });
  }
}

}  // namespace tuos
