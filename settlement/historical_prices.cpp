#include "settlement/day_steps.hpp"
#include "settlement/intervened.hpp"
#include "settlement/weighted_price.hpp"

namespace tuos {
namespace {

struct Observation {
  Date day;
  Price price;
  Energy injection;
  std::array<Position, 2> events{};
};

/// The look-back for one node and interval.
class Search {
 public:
  /// Takes observations latest first. Returns whether it now has all it needs.
  bool take(const Observation& seen, std::size_t similar) {
    if (latest_.size() < similar) {
      latest_.push_back(seen);
      average_.add(seen.price, seen.injection.units);
    } else if (seen.injection.positive()) {
      fallback_ = seen;
    }
    return latest_.size() == similar && (average_.has_weight() || fallback_);
  }

  Price price() const { return fallback_ ? fallback_->price : average_.value(); }

  Derivation derivation() const {
    Derivation result{fallback_               ? "APDM 4.2.1.4.1 latest with injection:"
                      : average_.has_weight() ? "APDM 4.2.1.1 weighted:"
                                              : "APDM 4.2.1.4.2 mean:"};
    for (const Observation& seen : fallback_ ? std::vector{*fallback_} : latest_) {
      result.text += " " + seen.day.text() + " " + seen.price.text() + " x " + seen.injection.text();
      result.events.insert(result.events.end(), seen.events.begin(), seen.events.end());
    }
    return result;
  }

 private:
  std::vector<Observation> latest_;
  WeightedPrice average_;
  std::optional<Observation> fallback_;
};

struct NodeSearch {
  NodeDay* at;
  SlotSet open;
  std::map<int, Search> by_slot;
};

void search_day(MarketDay& market, const MarketDay& earlier, const Intervened& intervened, std::size_t similar,
                NodeSearch& search) {
  const std::string& id = search.at->node.id;
  const NodeDay* then = earlier.node(id);
  const PriceCurve& curve = earlier.prices.at(id);
  const SlotSet administered =
      intervened.of_node(then != nullptr ? then->node : Node{.id = id, .region = earlier.region_of(id)});
  SlotSet used;
  for_each_slot(search.open & curve.slots & ~administered, [&](int slot) {
    if (curve.flag[slot] == PriceFlag::administered) return;
    used.set(slot);
    Observation seen{earlier.day, curve.price[slot], {}, {curve.events.at(slot)}};
    if (then != nullptr) {
      seen.injection = std::max(then->quantity[slot], Energy{});
      seen.events[1] = then->reading->events.at(slot);
    }
    if (search.by_slot[slot].take(seen, similar)) search.open.reset(slot);
  });
  if (then != nullptr && !then->node.unmetered && market.setup.quantities == Quantities::metered) {
    market.gaps.note(Missing::reading, id, earlier.day, used & ~then->reading->slots);
  }
}

}  // namespace

void apply_historical_prices(MarketDay& market, const std::vector<PriceWanted>& wanted) {
  const Reference& reference = market.setup.reference;
  const auto similar = static_cast<std::size_t>(reference.rules.whole(Parameter::look_back_similar_days, market.day));
  std::vector<NodeSearch> searches;
  for (const PriceWanted& each : wanted) searches.push_back({each.at, each.slots});
  for (const Date day : similar_days(market.day, reference.rules)) {
    if (std::ranges::all_of(searches, [](const NodeSearch& search) { return search.open.none(); })) break;
    DayInputs inputs = market.setup.inputs_of(day);
    if (inputs.prices.empty() && inputs.ordered_prices.empty()) continue;
    const MarketDay earlier(std::move(inputs), market.setup, Pricing::before_administration);
    const Intervened intervened(reference, day);
    for (NodeSearch& search : searches) search_day(market, earlier, intervened, similar, search);
  }
  for (NodeSearch& search : searches) {
    PriceCurve& curve = market.prices.edit(search.at->node.id);
    for (const auto& [slot, found] : search.by_slot) {
      impose(curve, slot, found.price(), PriceFlag::administered);
      search.at->derivations[slot] = found.derivation();
      search.open.reset(slot);
    }
    market.note(Missing::history, search.at->node.id, search.open);
  }
}

}  // namespace tuos
