#include "settlement/energy.hpp"

namespace tuos {
namespace {

const Rule energy_rule{.charge = Charge::energy,
                       .name = "energy",
                       .clause = "WESM Rules 3.13.6 and 3.13.7.1(a)",
                       .formula = "{price} x {mwh}",
                       .labels = {"node", "flow_from", "flag"},
                       .figures = {"flow", "mwh", "price", "smp", "loss", "congestion"}};

const Rule contracts_rule{.charge = Charge::contracts,
                          .name = "contracts",
                          .clause = "WESM Rules 3.13.1.2 and 3.13.7.1(b)",
                          .formula = "{price} x {mwh}",
                          .labels = {"counterparty", "reference_node", "flag"},
                          .figures = {"mwh", "price", "smp", "loss", "congestion"}};

const char* flow_origin(const ReadingCurve& reading, int slot) {
  if (!reading.slots[slot]) return "estimated-from-schedule";
  return reading.estimated[slot] ? "estimated-reading" : "meter";
}

Working priced(Working working, const PriceCurve& prices, int slot) {
  for (const auto* curve : {&prices.price, &prices.marginal, &prices.loss, &prices.congestion}) {
    working.values.push_back((*curve)[slot].text());
  }
  working.events.push_back(prices.events.at(slot));
  return working;
}

void post_side(const MarketDay& market, const ContractDay& contract, bool selling, DayBook& book) {
  const auto term = [&contract, selling](int slot) {
    const Energy declared = contract.declared->quantity[slot];
    const Energy quantity{selling ? -declared.units : declared.units};
    return Billed<Exact>{quantity, contract.prices->price[slot] * quantity};
  };
  const std::string& counterparty = market.accounts[selling ? contract.buyer : contract.seller];
  book.post(contracts_rule, selling ? contract.seller : contract.buyer, contract.declared->slots, term,
            [&contract, &counterparty, term](int slot) {
              return priced({{counterparty, contract.nodes->reference, name_of(contract.prices->flag[slot]),
                              term(slot).mwh.text()},
                             {contract.declared->events.at(slot)}},
                            *contract.prices, slot);
            });
}

}  // namespace

void post_energy(const MarketDay& market, DayBook& book) {
  for (const NodeDay& at : market.nodes) {
    book.post(
        energy_rule, at.account, all_slots(),
        [&at](int slot) { return Billed<Exact>{at.quantity[slot], at.prices->price[slot] * at.quantity[slot]}; },
        [&at](int slot) {
          return priced({{at.node.id, flow_origin(*at.reading, slot), name_of(at.prices->flag[slot]),
                          at.flow(slot).text(), at.quantity[slot].text()},
                         {at.reading->events.at(slot)}},
                        *at.prices, slot);
        });
  }
}

void post_contracts(const MarketDay& market, DayBook& book) {
  for (const ContractDay& contract : market.contracts) {
    post_side(market, contract, true, book);
    post_side(market, contract, false, book);
  }
}

}  // namespace tuos
