#include <span>

#include "settlement/average_prices.hpp"
#include "settlement/day_steps.hpp"
#include "settlement/priced_interval.hpp"

namespace tuos {
namespace {

using Regions = std::set<Region>;

/// Changes the prices of one board that are neither final nor already adjusted.
class Repricer {
 public:
  /// `market` hears how each price came about, if it is not null.
  Repricer(PriceBoard& board, const DayInputs& inputs, const Reference& reference, MarketDay* market)
      : board_(board), inputs_(inputs), reference_(reference), market_(market) {
    const ByName<PriceCurve>& finals = value_in(inputs.prices, Publication::final);
    for (const auto& entry : board.curves()) {
      const PriceCurve& curve = *entry.second;
      SlotSet& open = open_[entry.first];
      for_each_slot(curve.slots & ~value_in(finals, entry.first).slots, [&](int slot) {
        open[slot] = curve.flag[slot] == PriceFlag::ok || curve.flag[slot] == PriceFlag::none;
      });
      open_in_[curve.region] |= open;
    }
  }

  SlotSet open_in(const Regions& regions) const {
    SlotSet slots;
    for (const Region region : regions) slots |= value_in(open_in_, region);
    return slots;
  }

  void substitute() {
    for (const auto& entry : reference_.orders.substitutions) {
      const Recorded<Substitution>& record = entry.second;
      const Price price = record.value.generators_price;
      for_each_slot(record.value.intervals.slots_on(inputs_.day), [&](int slot) {
        reprice(PricedInterval(board_, slot), slot, PriceFlag::substituted,
                [price](const PricedNode& /*at*/) { return price; },
                {fmt::format("substitution {} at {}", record.value.id, price.text()), {record.event}});
      });
    }
  }

  void cap(const Regions& regions, int slot, Price most) {
    PricedInterval interval(board_, slot);
    std::erase_if(interval.nodes, [&](const PricedNode& at) { return !regions.contains(at.region); });
    if (std::ranges::none_of(interval.nodes,
                             [&](const PricedNode& at) { return at.schedule.positive() && at.price > most; }))
      return;
    reprice(interval, slot, PriceFlag::capped, [most](const PricedNode& at) { return std::min(at.price, most); },
            {"the secondary cap of " + most.text()});
  }

 private:
  bool is_load(const PricedNode& at) const {
    if (!at.schedule.zero()) return at.schedule.negative();
    const auto node = reference_.parties.node(at.node, inputs_.day);
    return node && node->kind == NodeKind::customer;
  }

  void reprice(const PricedInterval& interval, int slot, PriceFlag flag,
               const std::function<Price(const PricedNode&)>& generators, const Derivation& why) {
    const std::optional<Price> customers = interval.grossed_up(generators);
    for (const PricedNode& at : interval.nodes) {
      if (!value_in(open_, at.node)[slot]) continue;
      const bool pays = is_load(at);
      const Price price = pays ? customers.value_or(at.price) : generators(at);
      if (magnitude(price.units) > largest_price.units) refuse_overflow();
      impose(board_.edit(std::string(at.node)), slot, price, flag);
      if (const NodeDay* settled = market_ != nullptr ? market_->node(at.node) : nullptr)
        market_->nodes[settled - market_->nodes.data()].derivations[slot] = {
            why.text + (pays ? ", grossed up for losses" : ""), why.events};
    }
  }

  PriceBoard& board_;
  const DayInputs& inputs_;
  const Reference& reference_;
  MarketDay* market_;
  ByName<SlotSet> open_;
  std::map<Region, SlotSet> open_in_;
};

/// The regions lie in a row. Two are apart on a day if links join them on other days only.
std::vector<Regions> joined_regions(const Register& parties, Date day) {
  const std::vector<Link> in_force = parties.links.on(day);
  std::vector<Regions> groups{{Region::luzon}};
  for (const Region next : {Region::visayas, Region::mindanao}) {
    const auto crosses = [next](const Link& link) { return (link.from < next) != (link.to < next); };
    const bool known = std::ranges::any_of(parties.links.all,
                                           [&](const auto& entry) { return crosses(entry.second.begin()->second); });
    if (known && std::ranges::none_of(in_force, crosses)) groups.emplace_back();
    groups.back().insert(next);
  }
  return groups;
}

/// Appends each group's GWAPs of a day, after substitution and before capping.
void add_uncapped_means(DayInputs inputs, const Reference& reference, const std::vector<Regions>& groups,
                        std::vector<std::vector<std::optional<Price>>>& means) {
  ByName<SlotSet> capped;
  for (auto& publication : inputs.prices) {
    for (auto& entry : publication.second) {
      PriceCurve& curve = entry.second;
      SlotSet& flagged = capped[entry.first];
      for_each_slot(SlotSet(curve.slots), [&](int slot) {
        if (curve.flag[slot] == PriceFlag::capped) {
          flagged.set(slot);
          curve.slots.reset(slot);
        }
      });
    }
  }
  PriceBoard board(inputs);
  SlotSet unknown;
  for (const auto& [node, slots] : capped) unknown |= slots & ~board.at(node).slots;
  Repricer(board, inputs, reference, nullptr).substitute();
  for (std::size_t i = 0; i < groups.size(); ++i) {
    const auto curve = average_price_over(Average::gwap, board, groups[i]);
    for (int slot = 0; slot < slots_per_day; ++slot) means[i].push_back(unknown[slot] ? std::nullopt : curve[slot]);
  }
}

void apply_cap(MarketDay& market, Repricer& repricer, int days_back) {
  const Reference& reference = market.setup.reference;
  const std::vector<Regions> groups = joined_regions(reference.parties, market.day);
  std::vector<std::vector<std::optional<Price>>> means(groups.size());
  for (int back = days_back; back >= 0; --back)
    add_uncapped_means(market.setup.inputs_of(market.day - back), reference, groups, means);
  const int span = reference.rules.whole(Parameter::secondary_cap_hours, market.day) * slots_per_hour;
  const auto threshold = reference.rules.number<Price>(Parameter::secondary_cap_threshold, market.day);
  const auto most = reference.rules.number<Price>(Parameter::secondary_cap, market.day);
  for (std::size_t i = 0; i < groups.size(); ++i) {
    for_each_slot(repricer.open_in(groups[i]), [&](int slot) {
      Wide sum = 0;
      for (const std::optional<Price>& mean :
           std::span(means[i]).subspan(days_back * slots_per_day + slot - span, span)) {
        if (!mean)
          return market.note(Missing::cap_history, groups.size() == 1 ? whole_system : name_of(*groups[i].begin()),
                             SlotSet().set(slot));
        sum += mean->units;
      }
      if (sum < Wide{threshold.units} * span) return;
      for (const Region region : groups[i]) market.under_cap.at(static_cast<std::size_t>(region)).set(slot);
      repricer.cap(groups[i], slot, most);
    });
  }
}

}  // namespace

int cap_look_back_days(const Rulebook& rules, Date day) {
  if (!rules.is(Parameter::secondary_cap_method, CapMethod::computed, day)) return 0;
  return (rules.whole(Parameter::secondary_cap_hours, day) + hours_per_day - 1) / hours_per_day;
}

void apply_price_measures(MarketDay& market) {
  const Reference& reference = market.setup.reference;
  const int days_back = cap_look_back_days(reference.rules, market.day);
  if (market.published.provisional_count() == 0 || (days_back == 0 && reference.orders.substitutions.empty())) return;
  Repricer repricer(market.prices, market.inputs, reference, &market);
  repricer.substitute();
  if (days_back > 0) apply_cap(market, repricer, days_back);
}

void cap_administered_price(MarketDay& market, NodeDay& at, const SlotSet& slots) {
  if (!at.node.region) return;
  for_each_slot(slots & market.under_cap.at(static_cast<std::size_t>(*at.node.region)), [&](int slot) {
    const auto most = market.setup.reference.rules.number<Price>(Parameter::secondary_cap, market.day);
    if (market.prices.at(at.node.id).price[slot] <= most) return;
    market.prices.edit(at.node.id).price[slot] = most;
    at.derivations[slot].text += ", lowered to the secondary cap";
  });
}

}  // namespace tuos
