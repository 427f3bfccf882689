// An account's parts of the shared amounts, from the operator's publication and its own data.

#include <algorithm>
#include <memory>

#include "settlement/rules.hpp"

namespace tuos {
namespace {

const Rule& published_rule(Charge charge, bool timeless) {
  static const auto all = [] {
    static std::deque<std::string> names;
    std::map<std::pair<Charge, bool>, const Rule*> rules;
    for (const Charge each : all_charges) {
      for (const bool by_day : {false, true}) {
        if (!is_shared(each)) continue;
        rules[{each, by_day}] =
            &declare_rule({.charge = each,
                           .name = names.emplace_back(name_of(each) + (by_day ? "-portion" : "-share")),
                           .clause = by_day ? "WESM Rules 3.11.1.1(i), by largest remainder" : "WESM Rules 3.11.1.1(i)",
                           .formula = "{rate} x {basis}",
                           .labels = {"item", "shared_by"},
                           .figures = {"rate", "basis"},
                           .timeless = by_day});
      }
    }
    return rules;
  }();
  return *all.at({charge, timeless});
}
/// Rules are declared before any thread looks for one.
[[maybe_unused]] const Rule& first_published_rule = published_rule(Charge::surplus, false);

bool is_borne_by_order(const SharedAmount& shared) {
  return shared.charge == Charge::held || shared.charge == Charge::exemption || shared.charge == Charge::released;
}

bool counts_in(const SharedAmount& shared, std::optional<Region> region) {
  return std::ranges::count(shared.regions, region.value_or(Region::luzon)) > 0;
}

bool counts_in(const SharedAmount& shared, const Node& node) {
  const auto is_excepted = [&](const std::string& id) { return std::ranges::count(shared.except, id) > 0; };
  return counts_in(shared, node.region) && !is_excepted(node.id) && !is_excepted(node.offtake) &&
         (shared.basis != ShareBasis::customer_withdrawal || node.kind == NodeKind::customer);
}

Energy energy_basis(const SharedAmount& shared, const NodeDay& at, const SlotSet& slots) {
  Energy sum;
  for_each_slot(slots, [&](int slot) {
    const Energy quantity = shared.basis == ShareBasis::injection ? at.quantity[slot] : -at.quantity[slot];
    sum += shared.basis == ShareBasis::net_withdrawal ? quantity : std::max(quantity, Energy{});
  });
  return std::max(sum, Energy{});
}

/// The bases of the accounts that are settled on their own. Each follows the rule that shared the amount.
class OwnBases {
 public:
  using ByAccount = std::map<AccountIndex, Exact>;

  OwnBases(MarketDay& market, DayBook& book) : market_(market), book_(book) {
    for (const NodeDay& at : market.nodes) {
      if (market.concerns(at.node.account)) nodes_.push_back(&at);
    }
  }

  ByAccount of(const SharedAmount& shared) {
    switch (shared.basis) {
      case ShareBasis::loss_paid:
      case ShareBasis::congestion_paid: return paid(shared);
      case ShareBasis::withdrawal:
      case ShareBasis::customer_withdrawal:
      case ShareBasis::net_withdrawal:
      case ShareBasis::injection: return quantities(shared);
      case ShareBasis::surplus_share: return surplus_shares(shared);
      case ShareBasis::not_public:
        if (!market_.setup.reference.orders.regulator_orders.contains(shared.item))
          book_.unknown[shared.charge] = "order " + shared.item + " is not published; import it if you have it";
        break;
      case ShareBasis::line:  // It waits for the period's end.
      case ShareBasis::nobody: break;
    }
    return {};
  }

 private:
  ByAccount paid(const SharedAmount& shared) const {
    const int slot = shared.intervals.last.slot;
    const auto earned = [&](const PriceCurve& prices, Energy quantity) {
      const Price component =
          shared.basis == ShareBasis::loss_paid ? prices.loss[slot] : prices.marginal[slot] + prices.congestion[slot];
      return (component - shared.lowest.value_or(Price{})) * quantity;
    };
    ByAccount all;
    for (const NodeDay* at : nodes_) {
      if (counts_in(shared, at->node.region)) all[at->account] -= earned(*at->prices, at->quantity[slot]);
    }
    for (const ContractDay& contract : market_.contracts) {
      if (!contract.declared->slots[slot] || !counts_in(shared, market_.region_of(contract.nodes->reference))) continue;
      const Exact amount = earned(*contract.prices, contract.declared->value[slot]);
      all[contract.seller] += amount;
      all[contract.buyer] -= amount;
    }
    return all;
  }

  ByAccount quantities(const SharedAmount& shared) {
    ByAccount all;
    const auto add = [&](const NodeDay& at, AccountIndex account, const SlotSet& slots) {
      if (counts_in(shared, at.node)) all[account] += as_basis(energy_basis(shared, at, slots));
    };
    for (Date day = shared.intervals.first.day; day <= shared.intervals.last.day; ++day) {
      const SlotSet slots = shared.intervals.slots_on(day);
      if (day == market_.day) {
        for (const NodeDay* at : nodes_) add(*at, at->account, slots);
        continue;
      }
      const MarketDay then(market_.setup.inputs_of(day), market_.setup, Pricing::before_administration);
      for (const NodeDay& at : then.nodes) {
        if (at.stands_in) continue;
        const bool may_count = counts_in(shared, at.node) || (!at.node.region && at.node.kind == NodeKind::customer);
        const bool is_known = (at.node.unmetered || (slots & ~at.reading->slots).none()) &&
                              (at.node.region || shared.regions.size() == all_names<Region>.size());
        if (may_count && !is_known)
          book_.unknown[shared.charge] =
              fmt::format("it needs the readings and the region of {} for {}", at.node.id, shared.intervals.text());
        if (market_.concerns(at.node.account)) add(at, market_.index_of(at.node.account), slots);
      }
    }
    return all;
  }

  ByAccount surplus_shares(const SharedAmount& shared) const {
    ByAccount all;
    for (AccountIndex account = 0; account < market_.accounts.size(); ++account) {
      Exact share;
      for (const Posting& posting : book_.postings(account)) {
        if (posting.rule->charge != Charge::surplus) continue;
        for_each_slot(posting.slots & shared.intervals.slots_on(market_.day),
                      [&](int slot) { share += posting.term(slot).amount; });
      }
      all[account] = std::max(share, -share);
    }
    return all;
  }

  MarketDay& market_;
  DayBook& book_;
  std::vector<const NodeDay*> nodes_;
};

Working share_working(const SharedAmount& shared, Exact basis, Position event) {
  return {{shared.item, name_of(shared.basis), shared.rate.text(), basis.text()}, {event}};
}

/// One account's parts of one item over the day.
struct PublishedParts {
  SlotSet slots;
  Curve<const SharedAmount*> shared{};
  Curve<Exact> basis;
};

void post_parts(MarketDay& market, DayBook& book, bool of_orders) {
  if (!market.is_published()) return;
  OwnBases bases(market, book);
  const Position event = market.inputs.shared_event;
  using Item = std::tuple<AccountIndex, Charge, std::string, std::vector<Region>>;
  std::map<Item, std::shared_ptr<PublishedParts>> items;
  for (const SharedAmount& shared : market.inputs.shared_amounts) {
    if (shared.market != market.setup.market || is_borne_by_order(shared) != of_orders) continue;
    const auto* order = of_orders ? find_in(market.setup.reference.orders.regulator_orders, shared.item) : nullptr;
    for (const auto& [account, basis] : bases.of(shared)) {
      const std::string& id = market.accounts[account];
      // An order's own account bears none of it.
      if (!basis.positive() || !market.concerns(id) || (order != nullptr && order->value.account == id)) continue;
      if (shared.rounds_up_from) {
        const Exact part = shared.part_for(basis);
        book.post_once(published_rule(shared.charge, true), account, Exact{part.units * divisor_of(shared.charge)},
                       share_working(shared, basis, event));
        if (shared.charge == Charge::held) book.holds[shared.item][account].terms.amount += round_to_centavo(part);
      } else if (!shared.rate.zero()) {
        auto& parts = items[{account, shared.charge, shared.item, shared.regions}];
        if (!parts) parts = std::make_shared<PublishedParts>();
        const int slot = shared.intervals.last.slot;
        parts->slots.set(slot);
        parts->shared[slot] = &shared;
        parts->basis[slot] = basis;
      }
    }
  }
  for (const auto& entry : items) {
    const std::shared_ptr<const PublishedParts> parts = entry.second;
    const Charge charge = std::get<Charge>(entry.first);
    book.post(
        published_rule(charge, false), std::get<AccountIndex>(entry.first), parts->slots,
        [parts, charge](int slot) {
          return Billed<Exact>{{}, {parts->shared[slot]->part_for(parts->basis[slot]).units * divisor_of(charge)}};
        },
        [parts, event](int slot) { return share_working(*parts->shared[slot], parts->basis[slot], event); });
  }
}

}  // namespace

void post_published_shares(MarketDay& market, DayBook& book) { post_parts(market, book, false); }

void post_published_balances(MarketDay& market, DayBook& book) { post_parts(market, book, true); }

}  // namespace tuos
