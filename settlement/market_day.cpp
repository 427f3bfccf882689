#include "settlement/market_day.hpp"

#include "settlement/quantity.hpp"

namespace tuos {
namespace {

class Resolver {
 public:
  Resolver(MarketDay& market, const Register& parties) : market_(market), parties_(parties), day_(market.inputs.day) {
    market_.operator_index = index_of(operator_account, false);
  }

  void add_nodes(Quantities quantities) {
    const bool on_schedules = quantities == Quantities::schedule;
    ByName<std::optional<Node>> all;
    for (const auto& entry : market_.prices.curves()) all[entry.first];
    for (Node& node : parties_.nodes(day_)) all[node.id].emplace(std::move(node));
    market_.nodes.reserve(all.size());
    for (const auto& [name, node] : all) {
      if (node) {
        add_node(*node, index_of(node->account), on_schedules ? nullptr : find_in(market_.inputs.readings, name));
        if (!on_schedules) note(Missing::reading, name, ~market_.nodes.back().reading->slots);
      } else if (on_schedules) {
        // It stands as an account of its own name and, being no customer, keeps its injection.
        add_node({.id = name, .account = name, .kind = NodeKind::storage}, index_of(name, false), nullptr);
      } else if (const PriceCurve& curve = market_.prices.at(name); nonzero(curve.slots, curve.schedule).any()) {
        market_.unregistered.push_back(name);
      }
    }
    if (on_schedules) return;
    for (const auto& [name, reading] : market_.inputs.readings) {
      if (!all[name]) note(Missing::owner, name, nonzero(reading.slots, reading.flow));
    }
  }

  void add_contracts() {
    for (const auto& [parties, legs] : market_.inputs.contracts) {
      for (const auto& [nodes, declared] : legs) {
        const PriceCurve& prices = market_.prices.at(nodes.reference);
        note(Missing::price, nodes.reference, declared.slots & ~prices.slots);
        market_.contracts.push_back({index_of(parties.seller), index_of(parties.buyer), &nodes, &declared, &prices});
      }
    }
  }

  void list_gaps() {
    for (const auto& [key, slots] : missing_) market_.gaps.push_back({key.first, key.second, day_, slots});
  }

 private:
  template <class T>
  static SlotSet nonzero(const SlotSet& slots, const Curve<T>& values) {
    SlotSet result;
    for_each_slot(slots, [&](int slot) { result[slot] = !values[slot].zero(); });
    return result;
  }

  void note(Missing what, const std::string& subject, const SlotSet& slots) {
    if (slots.any()) missing_[{what, subject}] |= slots;
  }

  AccountIndex index_of(const std::string& account, bool must_be_registered = true) {
    const auto [entry, first] = indexes_.try_emplace(account, market_.accounts.size());
    if (first) {
      market_.accounts.push_back(account);
      if (must_be_registered && !parties_.account(account, day_)) note(Missing::account, account, all_slots());
    }
    return entry->second;
  }

  void add_node(const Node& node, AccountIndex account, const ReadingCurve* reading) {
    static const ReadingCurve unmetered;
    NodeDay& added = market_.nodes.emplace_back();
    added.node = node;
    added.account = account;
    added.prices = &market_.prices.at(node.id);
    added.reading = reading == nullptr ? &unmetered : reading;
    note(Missing::price, node.id, ~added.prices->slots);
    for (int slot = 0; slot < slots_per_day; ++slot) added.quantity[slot] = settlement_quantity(node, added.flow(slot));
  }

  MarketDay& market_;
  const Register& parties_;
  Date day_;
  ByName<AccountIndex> indexes_;
  std::map<std::pair<Missing, std::string>, SlotSet> missing_;
};

}  // namespace

MarketDay::MarketDay(DayInputs day_inputs, const Register& parties, Quantities quantities)
    : inputs(std::move(day_inputs)), prices(inputs) {
  Resolver resolver(*this, parties);
  resolver.add_nodes(quantities);
  resolver.add_contracts();
  resolver.list_gaps();
}

}  // namespace tuos
