#include "domain/platform/prefetch.hpp"
#include "settlement/rules.hpp"
#include "settlement/weighted_price.hpp"

namespace tuos {
namespace {

const Rule& energy_rule = declare_rule({.charge = Charge::energy,
                                        .name = "energy",
                                        .clause = "WESM Rules 3.13.6 and 3.13.7.1(a)",
                                        .formula = "{price} x {mwh}",
                                        .labels = {"node", "flow_from", "flag", "price_from"},
                                        .figures = {"flow", "mwh", "price", "smp", "loss", "congestion"}});

const Rule& contracts_rule = declare_rule({.charge = Charge::contracts,
                                           .name = "contracts",
                                           .clause = "WESM Rules 3.13.1.2 and 3.13.7.1(b)",
                                           .formula = "{price} x {mwh}",
                                           .labels = {"counterparty", "reference_node", "flag"},
                                           .figures = {"mwh", "price", "smp", "loss", "congestion"}});

const Rule& memo_rule = declare_rule({.charge = Charge::line_rental_memo,
                                      .name = "line-rental-memo",
                                      .clause = "WESM Rules 3.13.7.2, for information only",
                                      .formula = "{mwh} x ({buyer_price} - {reference_price})",
                                      .labels = {"counterparty", "reference_node", "buyer_node"},
                                      .figures = {"mwh", "buyer_price", "reference_price"}});

std::string flow_origin(const NodeDay& at, int slot) {
  std::string origin = at.corrected[slot] ? "notified-correction" : at.shared[slot] ? "shared-meter" : "meter";
  if (at.reading->estimated[slot]) origin = "estimated-" + origin;
  if (!at.reading->slots[slot]) origin = at.node.unmetered ? "unmetered" : "estimated-from-schedule";
  return at.netted.empty() ? origin : origin + " net-of-" + counted(at.netted.size(), "node");
}

void put_prices(const PriceCurve& prices, int slot, WorkingSink& out) {
  out.figures(prices.price[slot], prices.marginal[slot], prices.loss[slot], prices.congestion[slot]);
}

std::string_view flag_at(const PriceCurve& prices, int slot) {
  return all_names<PriceFlag>.at(static_cast<std::size_t>(prices.flag[slot]));
}

void describe_energy(const NodeDay& at, int slot, WorkingSink& out) {
  const Derivation* derived = at.prices->flag[slot] == PriceFlag::ordered ? nullptr : find_in(at.derivations, slot);
  out.text(at.node.id);
  out.text(flow_origin(at, slot));
  out.text(flag_at(*at.prices, slot));
  out.text(derived != nullptr ? std::string_view(derived->text) : "");
  out.figures(at.flow(slot), at.quantity[slot]);
  put_prices(*at.prices, slot, out);
  out.event(at.reading->events.at(slot));
  for (const NodeDay* behind : at.netted) out.event(behind->reading->events.at(slot));
  for (const Position each : derived != nullptr ? std::span(derived->events) : std::span<const Position>())
    out.event(each);
  out.event(at.prices->events.at(slot));
}

void post_contract(const MarketDay& market, const ContractDay& contract, DayBook& book) {
  const auto bought = [&contract](int slot) {
    const Energy quantity = contract.declared->value[slot];
    return Billed<Exact>{quantity, contract.prices->price[slot] * quantity};
  };
  const auto describe = [&](bool selling) {
    return [&contract, &counterparty = market.accounts[selling ? contract.buyer : contract.seller], selling](
               int slot, WorkingSink& out) {
      const Energy declared = contract.declared->value[slot];
      out.text(counterparty);
      out.text(contract.nodes->reference);
      out.text(flag_at(*contract.prices, slot));
      out.figures(selling ? -declared : declared);
      put_prices(*contract.prices, slot, out);
      out.event(contract.declared->events.at(slot));
      out.event(contract.prices->events.at(slot));
    };
  };
  book.post_between(contracts_rule, contract.seller, contract.buyer, contract.declared->slots, bought, describe);
}

/// For a contract that names no node of the buyer's: their prices, weighted by withdrawal. Null for one with none.
class BuyersPrices {
 public:
  explicit BuyersPrices(MarketDay& market) : market_(market) {}

  const PriceCurve* of(AccountIndex buyer) {
    if (nodes_.empty()) {
      for (const NodeDay& at : market_.nodes) nodes_[at.account].push_back(&at);
    }
    const auto [known, first] = prices_.try_emplace(buyer);
    if (!first || !nodes_.contains(buyer)) return known->second;
    Curve<WeightedPrice> means;
    for (const NodeDay* at : nodes_.at(buyer)) {
      for (int slot = 0; slot < slots_per_day; ++slot)
        means[slot].add(at->prices->price[slot], -std::min(at->quantity[slot], Energy{}).units);
    }
    PriceCurve& curve = market_.blended_prices.emplace_back();
    for (int slot = 0; slot < slots_per_day; ++slot) curve.price[slot] = means[slot].value();
    return known->second = &curve;
  }

 private:
  MarketDay& market_;
  std::map<AccountIndex, std::vector<const NodeDay*>> nodes_;
  std::map<AccountIndex, const PriceCurve*> prices_;
};

}  // namespace

void post_energy(MarketDay& market, DayBook& book) {
  const auto ahead = [](const NodeDay& at) { prefetch_all(at.quantity, at.prices->price); };
  for_each_ahead(market.nodes, ahead, [&](const NodeDay& at) {
    book.post(
        energy_rule, at.account, all_slots(),
        [&at](int slot) { return Billed<Exact>{at.quantity[slot], at.prices->price[slot] * at.quantity[slot]}; },
        [&at](int slot, WorkingSink& out) { describe_energy(at, slot, out); });
  });
}

void post_contracts(MarketDay& market, DayBook& book) {
  const auto ahead = [](const ContractDay& contract) { prefetch_all(*contract.declared, contract.prices->price); };
  for_each_ahead(market.contracts, ahead, [&](const ContractDay& contract) { post_contract(market, contract, book); });
}

void post_line_rental_memo(MarketDay& market, DayBook& book) {
  const bool always = market.setup.own != nullptr ||
                      market.setup.reference.rules.is(Parameter::line_rental_memo, RentalMemo::always, market.day);
  BuyersPrices buyers_prices(market);
  for (const ContractDay& contract : market.contracts) {
    static const std::string all_nodes = "(all)";
    const bool is_named = !contract.nodes->buyer.empty();
    if (!is_named && !always) continue;
    const std::string& node = is_named ? contract.nodes->buyer : all_nodes;
    const ContractCurve& declared = *contract.declared;
    const PriceCurve* paid = is_named ? &market.prices_for(node, declared.slots) : buyers_prices.of(contract.buyer);
    if (paid == nullptr) continue;
    const PriceCurve& buyer = *paid;
    const PriceCurve& reference = *contract.prices;
    const std::string& seller = market.accounts[contract.seller];
    book.post(
        memo_rule, contract.buyer, declared.slots,
        [&](int slot) {
          return Billed<Exact>{declared.value[slot],
                               (buyer.price[slot] - reference.price[slot]) * declared.value[slot]};
        },
        [&](int slot) {
          return Working{{seller, contract.nodes->reference, node, declared.value[slot].text(),
                          buyer.price[slot].text(), reference.price[slot].text()},
                         {declared.events.at(slot), buyer.events.at(slot), reference.events.at(slot)}};
        });
  }
}

}  // namespace tuos
