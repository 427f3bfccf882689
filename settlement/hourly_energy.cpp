// Clause numbers here are those of DC2016-10-0014.

#include "settlement/hours.hpp"
#include "settlement/rules.hpp"

namespace tuos {
namespace {

const Rule& hourly_energy_rule = declare_rule({.charge = Charge::energy,
                                               .name = "hourly-energy",
                                               .clause = "DC2016-10-0014, clauses 3.10.6, 3.13.7 and 3.13.8",
                                               .formula = "{price} x {mwh}",
                                               .labels = {"node", "quantity", "counterparty"},
                                               .figures = {"mwh", "price"}});

const Rule& rental_rule = declare_rule({.charge = Charge::line_rental,
                                        .name = "hourly-line-rental",
                                        .clause = "DC2016-10-0014, clauses 3.13.11 and 3.13.15",
                                        .formula = "-{mwh} x ({buyer_price} - {seller_price})",
                                        .labels = {"counterparty", "seller_node", "buyer_node"},
                                        .figures = {"mwh", "buyer_price", "seller_price"}});

const Rule& hourly_surplus_rule = declare_rule({.charge = Charge::surplus,
                                                .name = "hourly-surplus",
                                                .clause = "DC2016-10-0014, by an assumed flow-back",
                                                .formula = "{market_surplus} x {withdrawal} / {market_withdrawal}",
                                                .figures = {"market_surplus", "withdrawal", "market_withdrawal"},
                                                .is_share = true});

class HourlyEnergy {
 public:
  HourlyEnergy(MarketDay& market, DayBook& book) : market_(market), book_(book) {
    for (const NodeDay& at : market.nodes) own_nodes_[at.account].push_back(at.node.id);
  }

  void post_node(const NodeDay& at) {
    const auto term = [&at](int end) {
      const Energy quantity = hour_sum(at.quantity, all_slots(), end);
      return Billed<Exact>{quantity, hourly_price(*at.prices, end) * quantity};
    };
    post(hourly_energy_rule, at.account, market_.settlement_region(at.node.region), hour_ends(all_slots()), term,
         [&at, term](int end) {
           Working working{{at.node.id, "gross", "", term(end).mwh.text(), hourly_price(*at.prices, end).text()}};
           add_hour_events(at.reading->events, end, working.events);
           add_hour_events(at.prices->events, end, working.events);
           return working;
         });
  }

  void post_contract(const ContractDay& contract) {
    const ContractCurve& declared = *contract.declared;
    const std::string from = node_of(contract.seller, contract.nodes->seller, declared.slots);
    const std::string to = node_of(contract.buyer, contract.nodes->buyer, declared.slots);
    if (from.empty() || to.empty()) return;
    const SlotSet hours = hour_ends(declared.slots);
    const SlotSet priced = whole_hours(hours);
    const PriceCurve& seller = market_.prices_for(from, priced);
    const PriceCurve& buyer = market_.prices_for(to, priced);
    post_side(contract, from, seller, true);
    post_side(contract, to, buyer, false);
    const auto term = [&](int end) {
      const Energy quantity = hour_sum(declared.value, declared.slots, end);
      return Billed<Exact>{quantity, (hourly_price(seller, end) - hourly_price(buyer, end)) * quantity};
    };
    const std::string& counterparty = market_.accounts[contract.seller];
    post(rental_rule, contract.buyer, contract.region, hours, term, [&, from, to, term](int end) {
      Working working{{counterparty, from, to, term(end).mwh.text(), hourly_price(buyer, end).text(),
                       hourly_price(seller, end).text()}};
      for (const Provenance* source : {&declared.events, &seller.events, &buyer.events})
        add_hour_events(*source, end, working.events);
      return working;
    });
  }

  void post_surplus(SettlementRegion region) {
    const auto method = market_.setup.reference.rules.choice<SurplusMethod>(Parameter::surplus_method, market_.day);
    SharedAmounts surplus{.slots = hour_ends(all_slots()), .item = "whole"};
    for_each_slot(surplus.slots, [&](int end) {
      surplus.amount[end] = -hour_sum(book_.beside_energy.at(region), all_slots(), end) - posted_.at(region)[end];
      book_.surplus.loss += surplus.amount[end];
    });
    post_by_withdrawal(
        hourly_surplus_rule, std::move(surplus),
        method == SurplusMethod::retain ? std::make_shared<Withdrawals>() : hourly_withdrawals(market_, region),
        market_, book_);
  }

 private:
  template <class Term, class Describe>
  void post(const Rule& rule, AccountIndex account, SettlementRegion region, const SlotSet& hours, Term term,
            Describe describe) {
    for_each_slot(hours, [&](int end) { posted_.at(region)[end] += term(end).amount; });
    book_.post(rule, account, hours, std::move(term), std::move(describe));
  }

  /// A node that the contract does not name is the account's only one.
  std::string node_of(AccountIndex account, const std::string& named_node, const SlotSet& slots) {
    if (!named_node.empty()) return named_node;
    if (own_nodes_[account].size() == 1) return own_nodes_[account].front();
    market_.note(Missing::contract_node, market_.accounts[account], slots);
    return "";
  }

  /// What is sold is taken from the quantity at the seller's node, and what is bought is added at the buyer's (3.13.7).
  void post_side(const ContractDay& contract, const std::string& node, const PriceCurve& prices, bool selling) {
    const ContractCurve& declared = *contract.declared;
    const auto term = [&, selling](int end) {
      const Energy sum = hour_sum(declared.value, declared.slots, end);
      const Energy quantity = selling ? -sum : sum;
      return Billed<Exact>{quantity, hourly_price(prices, end) * quantity};
    };
    const std::string& counterparty = market_.accounts[selling ? contract.buyer : contract.seller];
    post(hourly_energy_rule, selling ? contract.seller : contract.buyer, contract.region, hour_ends(declared.slots),
         term, [&, node, selling, term](int end) {
           Working working{{node, selling ? "sold" : "bought", counterparty, term(end).mwh.text(),
                            hourly_price(prices, end).text()}};
           for (const Provenance* source : {&declared.events, &prices.events})
             add_hour_events(*source, end, working.events);
           return working;
         });
  }

  MarketDay& market_;
  DayBook& book_;
  std::map<AccountIndex, std::vector<std::string>> own_nodes_;
  std::array<Curve<Exact>, 2> posted_{};
};

}  // namespace

void post_hourly_energy(MarketDay& market, DayBook& book) {
  HourlyEnergy hourly(market, book);
  for (const NodeDay& at : market.nodes) hourly.post_node(at);
  for (const ContractDay& contract : market.contracts) hourly.post_contract(contract);
  for (SettlementRegion region = 0; region < market.settlement_regions(); ++region) hourly.post_surplus(region);
}

}  // namespace tuos
