// The regulator's holds and exemptions. We know its orders from press reports, so all of this is our assumption.

#include "domain/apportion.hpp"
#include "settlement/rules.hpp"

namespace tuos {
namespace {

constexpr std::string_view order_clause = "An order of the regulator's";

const Rule& held_rule = declare_rule({.charge = Charge::held,
                                      .name = "held",
                                      .clause = order_clause,
                                      .formula = "-{settled} x {percent} / 100",
                                      .labels = {"order", "charge", "item"},
                                      .figures = {"settled", "percent"}});

const Rule& exemption_rule = declare_rule({.charge = Charge::exemption,
                                           .name = "exemption",
                                           .clause = order_clause,
                                           .formula = "({spared_price} - {ordered_price}) x {spared_mwh}",
                                           .labels = {"order", "node"},
                                           .figures = {"spared_mwh", "spared_price", "ordered_price"}});

const Rule& held_balance_rule = declare_rule({.charge = Charge::held,
                                              .name = "held-balance",
                                              .clause = order_clause,
                                              .formula = "{part}",
                                              .labels = {"order", "cause"},
                                              .figures = {"part"},
                                              .timeless = true});

const Rule& exemption_balance_rule = declare_rule({.charge = Charge::exemption,
                                                   .name = "exemption-balance",
                                                   .clause = order_clause,
                                                   .formula = "{part}",
                                                   .labels = {"order", "cause"},
                                                   .figures = {"part"},
                                                   .timeless = true});

constexpr Wide twelfths = divisor_of(Charge::reserve);

/// A node's prices as they were before any order. A retail customer with none of its own has its off-take point's.
const Series<Price>& spared_prices(const MarketDay& market, const std::string& node) {
  const NodeDay* at = market.node(node);
  const bool follows = at != nullptr && !market.unordered_prices.contains(node);
  return value_in(market.unordered_prices, follows ? at->node.offtake : node);
}

SlotSet ordered_among(const SlotSet& slots, const PriceCurve& prices) {
  SlotSet ordered;
  for_each_slot(slots, [&](int slot) { ordered[slot] = prices.flag[slot] == PriceFlag::ordered; });
  return ordered;
}

/// One order on one day.
class OrderedDay {
 public:
  OrderedDay(const Recorded<RegulatorOrder>& recorded, MarketDay& market, DayBook& book)
      : order_(recorded.value),
        event_(recorded.event),
        market_(market),
        book_(book),
        slots_(order_.intervals.slots_on(market.day)),
        balance_rule_(order_.action == OrderAction::hold ? held_balance_rule : exemption_balance_rule) {}

  void post() {
    if (order_.action == OrderAction::exempt && market_.is_published()) {
      if (market_.concerns(order_.account)) leave_out("the prices that it spares you are not in the publication");
    } else if (order_.action == OrderAction::exempt) {
      for_each_trade([this](const Trade& trade) { spare(trade); });
    } else if (order_.takes_component()) {
      for_each_trade([this](const Trade& trade) { hold_component(trade); });
    } else {
      hold_charges();
    }
    close();
  }

 private:
  /// A node's quantity, or one side of a contract.
  struct Trade {
    AccountIndex account = 0;
    std::string node;
    const PriceCurve* prices = nullptr;
    SlotSet slots;
    std::function<Energy(int slot)> quantity;
  };

  struct Taken {
    Wide exact = 0;  ///< In twelfths, and before the percentage.
    Exact posted;
  };

  bool covers(AccountIndex account) const {
    const std::string& id = market_.accounts[account];
    return (order_.account.empty() || id == order_.account) && market_.concerns(id);
  }

  void leave_out(std::string_view why) {
    book_.unknown[balance_rule_.charge] = fmt::format("order {}: {}", order_.id, why);
  }

  void for_each_trade(const std::function<void(const Trade&)>& visit) const {
    const auto offer = [&](const Trade& trade) {
      if (covers(trade.account) && market_.lies_in(trade.node, order_.area)) visit(trade);
    };
    for (const NodeDay& at : market_.nodes)
      offer({at.account, at.node.id, at.prices, slots_, [&at](int slot) { return at.quantity[slot]; }});
    for (const ContractDay& each : market_.contracts) {
      const SlotSet slots = slots_ & each.declared->slots;
      offer({each.buyer, each.nodes->reference, each.prices, slots,
             [&each](int slot) { return each.declared->value[slot]; }});
      offer({each.seller, each.nodes->reference, each.prices, slots,
             [&each](int slot) { return -each.declared->value[slot]; }});
    }
  }

  DayBook::Hold& hold_on(AccountIndex account) { return book_.holds[order_.id][account]; }

  /// `summand` is still to be divided by `divisor`. Returns the sum of its terms.
  Exact hold(AccountIndex account, const SlotSet& slots, const std::string& item, const std::string& charge,
             const std::function<Exact(int)>& summand, int divisor, bool timeless) {
    const auto term = [summand, divisor, percent = order_.percent](int slot) {
      return Billed<Exact>{
          {}, {-scale_half_even(summand(slot).units, percent.units, Wide{hundred_percent.units} * divisor)}};
    };
    Taken& taken = taken_[account];
    DayBook::Hold& own = hold_on(account);
    Exact sum;
    for_each_slot(slots, [&](int slot) {
      const Exact amount = term(slot).amount;
      taken.exact -= summand(slot).units * (twelfths / divisor);
      sum += amount;
      if (!timeless) own.hours[slot / slots_per_hour] += amount;
      if (timeless) post_part(account, amount, order_.percent.text() + "% of " + charge + " " + item);
    });
    taken.posted += sum;
    if (timeless) return sum;
    book_.post(held_rule, account, slots, term,
               [&order = order_, event = event_, summand, divisor, charge, item](int slot) {
                 return Working{{order.id, charge, item, Exact{divide_half_even(summand(slot).units, divisor)}.text(),
                                 order.percent.text()},
                                {event}};
               });
    return sum;
  }

  /// A charge between two parties is noted once, with the one that is paid, whichever side of it is held.
  void note_pair(AccountIndex account, AccountIndex other, Exact held) {
    if (held.negative()) {
      hold_on(account).terms.charged[market_.party(other)] += held;
    } else if (!covers(other)) {
      hold_on(other).terms.charged[market_.party(account)] -= held;
    }
  }

  void hold_charges() {
    for (AccountIndex account = 0; account < market_.accounts.size(); ++account) {
      // Posting moves the account's postings.
      for (const Posting& posting : covers(account) ? std::vector(book_.postings(account)) : std::vector<Posting>()) {
        const Rule& rule = *posting.rule;
        if (!order_.takes(rule.charge) || (posting.slots & slots_).none()) continue;
        const std::string node = posting.node() + posting.label("provider");
        const std::string region = posting.label("region");
        if (!market_.lies_in(node, order_.area) && region != order_.area) continue;
        const Exact held = hold(
            account, posting.slots & slots_, node.empty() ? region : node, name_of(rule.charge),
            [summand = posting.summand](int slot) { return summand(slot).amount; }, divisor_of(rule.charge),
            rule.timeless);
        if (is_paired(rule.charge)) {
          note_pair(account, market_.index_of(posting.label("counterparty")), held);
        } else if (rule.timeless) {
          hold_on(account).terms.timeless += held;
        }
      }
    }
  }

  void hold_component(const Trade& trade) {
    const Curve<Price>& component =
        order_.charge == order_word::loss ? trade.prices->loss : trade.prices->congestion.values();
    hold(
        trade.account, trade.slots, trade.node, order_.charge,
        [&component, quantity = trade.quantity](int slot) { return component[slot] * quantity(slot); }, 1, false);
  }

  void spare(const Trade& trade) {
    const SlotSet slots = ordered_among(trade.slots, *trade.prices);
    const Series<Price>& spared = spared_prices(market_, trade.node);
    market_.note(Missing::price, trade.node, slots & ~spared.slots);
    const auto term = [&spared, trade](int slot) {
      return Billed<Exact>{{}, (spared.value[slot] - trade.prices->price[slot]) * trade.quantity(slot)};
    };
    for_each_slot(slots, [&](int slot) {
      taken_[trade.account].exact += term(slot).amount.units * twelfths;
      taken_[trade.account].posted += term(slot).amount;
    });
    book_.post(exemption_rule, trade.account, slots, term, [&order = order_, event = event_, &spared, trade](int slot) {
      return Working{{order.id, trade.node, trade.quantity(slot).text(), spared.value[slot].text(),
                      trade.prices->price[slot].text()},
                     {event, spared.events.at(slot), trade.prices->events.at(slot)}};
    });
  }

  ByName<Exact> shared_weights(std::string_view word) const {
    ByName<Exact> weights;
    for (const NodeDay& at : market_.nodes) {
      for_each_slot(word == order_word::surplus ? SlotSet() : slots_, [&](int slot) {
        weights[at.node.account].units +=
            std::max(word == order_word::sellers ? at.quantity[slot] : -at.quantity[slot], Energy{}).units;
      });
    }
    for (AccountIndex account = 0; account < market_.accounts.size() && word == order_word::surplus; ++account) {
      Exact share;
      for (const Posting& posting : book_.postings(account)) {
        if (posting.rule->charge == Charge::surplus)
          for_each_slot(posting.slots & slots_, [&](int slot) { share += posting.term(slot).amount; });
      }
      weights[market_.accounts[account]] = std::max(share, -share);
    }
    weights.erase(order_.account);
    return total_of(weights).zero() ? ByName<Exact>{{operator_account, {1}}} : weights;
  }

  /// An account, or a word that stands for many.
  std::string borne_by() const {
    if (!order_.borne_by.empty()) return order_.borne_by;
    if (order_.market != Market::reserve && order_.charge != name_of(Charge::reserve))
      return std::string(order_word::surplus);
    return market_.accounts[system_operator_of(market_, slots_)];
  }

  /// Empty for an account.
  static std::optional<ShareBasis> basis_named(std::string_view bearer) {
    if (bearer == order_word::surplus) return ShareBasis::surplus_share;
    if (bearer == order_word::sellers) return ShareBasis::injection;
    return bearer == order_word::customers ? std::optional(ShareBasis::withdrawal) : std::nullopt;
  }

  ByName<Money> shares_of(Money missing) {
    const std::string bearer = borne_by();
    const std::optional<ShareBasis> basis = basis_named(bearer);
    const ByName<Exact> weights = basis ? shared_weights(bearer) : ByName<Exact>{{bearer, {1}}};
    const bool falls_to_operator = weights.size() == 1 && weights.contains(operator_account);
    if (market_.setup.notes_shares && basis && !falls_to_operator) note(missing, *basis, weights);
    return share_out(missing, weights);
  }

  void note(Money missing, ShareBasis basis, const ByName<Exact>& weights) {
    NotedShare noted{.shared = {.market = order_.market,
                                .charge = balance_rule_.charge,
                                .item = order_.id,
                                .basis = basis,
                                .intervals = {{market_.day, first_slot(slots_)}, {market_.day, last_slot(slots_)}},
                                .regions = {Region::luzon, Region::visayas, Region::mindanao}},
                     .is_private = true};
    std::vector<Exact> bases;
    for (const auto& [account, weight] : weights) {
      if (!weight.zero()) noted.sharers.push_back(market_.index_of(account));
      bases.push_back(basis == ShareBasis::surplus_share ? weight : as_basis({narrow(weight.units)}));
    }
    noted.shared.share_out(missing, bases);
    book_.shares.push_back(std::move(noted));
  }

  void post_part(AccountIndex account, Exact part, const std::string& cause) {
    if (!part.zero()) book_.post_once(balance_rule_, account, part, {{order_.id, cause, part.text()}, {event_}});
  }

  /// Brings each account's sum to whole centavos, and all of them to zero.
  void close() {
    ByName<Money> lines;
    for (const auto& [account, taken] : taken_) {
      const Money rounded{narrow(scale_half_even(taken.exact, order_.percent.units,
                                                 twelfths * hundred_percent.units * (Exact::one / Money::one)))};
      post_part(account, exactly(rounded) - taken.posted, "rounding");
      lines[market_.accounts[account]] = rounded;
    }
    // Accounts on their own have their shares of the balance from the publication.
    if (market_.is_published() && market_.concerns(borne_by()))
      leave_out("what you bear of it rests on other members' figures");
    const Money missing = market_.is_published() ? Money{} : -total_of(lines);
    for (const auto& [account, share] : missing.zero() ? ByName<Money>() : shares_of(missing)) {
      post_part(market_.index_of(account), exactly(share), "its share of the balance");
      lines[account] += share;
    }
    if (order_.action != OrderAction::hold) return;
    for (const auto& [account, amount] : lines) hold_on(market_.index_of(account)).terms.amount = amount;
  }

  const RegulatorOrder& order_;
  Position event_;
  MarketDay& market_;
  DayBook& book_;
  SlotSet slots_;
  const Rule& balance_rule_;
  std::map<AccountIndex, Taken> taken_;
};

}  // namespace

Exact exemption_of(const MarketDay& market, const NodeDay& at, const SlotSet& slots, Gaps& gaps) {
  Exact paid;
  for (const auto& [id, recorded] : market.setup.reference.orders.regulator_orders) {
    const RegulatorOrder& order = recorded.value;
    if (order.action != OrderAction::exempt || order.account != at.node.account ||
        !order.intervals.days().contains(market.day) || !market.lies_in(at.node.id, order.area))
      continue;
    const SlotSet ordered = ordered_among(slots & order.intervals.slots_on(market.day), *at.prices);
    const Series<Price>& spared = spared_prices(market, at.node.id);
    gaps.note(Missing::price, at.node.id, market.day, ordered & ~spared.slots);
    for_each_slot(ordered & spared.slots,
                  [&](int slot) { paid += (spared.value[slot] - at.prices->price[slot]) * at.quantity[slot]; });
  }
  return paid;
}

void post_orders(MarketDay& market, DayBook& book) {
  if (!market.knows_whole_market()) return;
  for (const auto& [id, order] : market.setup.reference.orders.regulator_orders) {
    const RegulatorOrder& terms = order.value;
    if (terms.action != OrderAction::void_prices && terms.market == market.setup.market &&
        terms.intervals.days().contains(market.day))
      OrderedDay(order, market, book).post();
  }
}

}  // namespace tuos
