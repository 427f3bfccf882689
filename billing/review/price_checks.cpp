#include "billing/review/price_checks.hpp"

#include <fmt/format.h>
#include <set>

#include "settlement/average_prices.hpp"
#include "settlement/priced_interval.hpp"

namespace tuos {
namespace {

/// What rounding to four decimals can add up to: in a sum of three prices or one quotient, and in a published mean.
constexpr Price rounding_allowed{2};
constexpr Price mean_allowed{3};

bool differs(Price a, Price b, Price allowed = rounding_allowed) { return magnitude((a - b).units) > allowed.units; }

class PriceChecker {
 public:
  PriceChecker(const DayInputs& inputs, const PublicLists& lists, const Reference& reference)
      : inputs_(inputs), lists_(lists), reference_(reference), board_(inputs) {
    for (const auto& entry : board_.curves()) priced_ |= entry.second->slots;
  }

  CheckedPrices run() {
    check_completeness();
    for_each_slot(priced_, [&](int slot) {
      const PricedInterval interval(board_, slot);
      check_components(interval, slot);
      check_substituted(interval, slot);
      check_capped(interval, slot);
      check_balance(interval, slot);
      administered_[slot] = std::ranges::count(interval.nodes, PriceFlag::administered, &PricedNode::flag) > 0;
    });
    for (const auto& [average, areas] : lists_.averages) {
      for (const auto& [area, published] : areas) check_average(average, area, published);
    }
    check_constrained_on();
    check_reserve_capacity();
    std::ranges::stable_sort(result_.findings, {}, [](const auto& each) { return std::pair(each.check, each.slot); });
    return std::move(result_);
  }

 private:
  /// Counts a comparison, and keeps it if it failed.
  template <class Number>
  void compare(PriceCheck check, bool failed, int slot, std::string_view subject, Number published, Number computed,
               std::string_view note) {
    ++result_.compared[check];
    if (!failed) return;
    result_.findings.push_back(
        {check, slot, std::string(subject), published.text(), computed.text(), std::string(note)});
    if (check <= PriceCheck::capped) suspects_[slot].emplace(subject);
  }

  void note_missing(const std::string& subject, const SlotSet& expected, const SlotSet& found,
                    const std::string& what) {
    result_.compared[PriceCheck::missing] += expected.count();
    if (found.none() && expected.any()) {
      result_.findings.push_back(
          {PriceCheck::missing, first_slot(expected), subject, "", "", "no " + what + " all day"});
      return;
    }
    for_each_slot(expected & ~found, [&](int slot) {
      result_.findings.push_back({PriceCheck::missing, slot, subject, "", "", "no " + what});
      if (what == "price") suspects_[slot].insert(subject);
    });
  }

  void check_completeness() {
    note_missing(whole_system, all_slots(), priced_, "price at any node");
    for (const auto& [node, curve] : board_.curves()) note_missing(node, priced_, curve->slots, "price");
    for (const Node& node : reference_.parties.nodes(inputs_.day)) {
      if (node.offtake.empty() && board_.at(node.id).slots.none()) note_missing(node.id, priced_, {}, "price");
    }
    for (const auto& [region, summary] : lists_.summaries)
      note_missing(name_of(region), all_slots(), summary.slots, "regional summary");
  }

  void check_components(const PricedInterval& interval, int slot) {
    std::map<Region, std::vector<Price>> marginals;
    std::vector<Price> everywhere;
    for (const PricedNode& at : interval.nodes) {
      compare(PriceCheck::components, differs(at.price, at.components), slot, at.node, at.price, at.components,
              "its components do not add up to its price");
      if (at.flag != PriceFlag::ok) continue;
      marginals[at.region].push_back(at.marginal);
      everywhere.push_back(at.marginal);
    }
    std::map<Region, Price> usual;
    const Price likely = commonest(everywhere, {}).value_or(Price{});
    for (const auto& [region, prices] : marginals) usual[region] = commonest(prices, likely).value();
    for (const PricedNode& at : interval.nodes) {
      if (at.flag != PriceFlag::ok) continue;
      compare(PriceCheck::marginal, differs(at.marginal, usual[at.region]), slot, at.node, at.marginal,
              usual[at.region], "its system marginal price is not that of its region");
    }
  }

  /// Each of a region's loads pays one price. Where a formula gives it, a price that many loads share is told once.
  std::map<Region, Price> check_customers(PriceCheck check, const PricedInterval& interval, PriceFlag flag, int slot,
                                          std::optional<Price> formula) {
    constexpr std::ptrdiff_t most_named = 5;
    std::map<Region, std::vector<Price>> listed;
    for (const PricedNode& at : interval.nodes) {
      if (at.flag == flag && at.schedule.negative()) listed[at.region].push_back(at.price);
    }
    std::map<Region, Price> usual;
    for (const auto& [region, prices] : listed) {
      Price& price = usual[region] = commonest(prices, formula.value_or(Price{})).value();
      if (!formula) continue;
      const bool is_shared = std::ranges::count(prices, price) > most_named;
      if (is_shared)
        compare(check, differs(price, *formula), slot, name_of(region), price, *formula,
                "its customers' price is not the generators' grossed up for losses");
      if (!is_shared) price = *formula;
    }
    for (const PricedNode& at : interval.nodes) {
      if (at.flag != flag || !at.schedule.negative()) continue;
      compare(check, differs(at.price, usual[at.region]), slot, at.node, at.price, usual[at.region],
              "it withdraws, and not at the customers' price");
    }
    return usual;
  }

  static bool is_wholly(const PricedInterval& interval, PriceFlag flag) {
    return std::ranges::count(interval.nodes, flag, &PricedNode::flag) == std::ssize(interval.nodes);
  }

  /// The customers' formula holds only where the whole market has one generators' price.
  void check_substituted(const PricedInterval& interval, int slot) {
    const std::map<Region, Price> generators = interval.substitute_prices();
    if (generators.empty()) return;
    const Price first = generators.begin()->second;
    const bool one_price = std::ranges::all_of(generators, [&](const auto& entry) { return entry.second == first; });
    const auto formula = one_price && is_wholly(interval, PriceFlag::substituted)
                             ? interval.grossed_up([&](const PricedNode& /*at*/) { return first; })
                             : std::nullopt;
    const auto customers = check_customers(PriceCheck::substituted, interval, PriceFlag::substituted, slot, formula);
    for (const PricedNode& at : interval.nodes) {
      if (at.flag != PriceFlag::substituted || at.schedule.negative()) continue;
      const Price expected = generators.contains(at.region) ? generators.at(at.region) : first;
      const Price* paid = find_in(customers, at.region);
      const bool as_customer = !differs(at.price, paid != nullptr ? *paid : formula.value_or(expected));
      compare(PriceCheck::substituted, differs(at.price, expected) && (at.schedule.positive() || !as_customer), slot,
              at.node, at.price, expected,
              at.schedule.zero() ? "it has no schedule, and neither the generators' price nor the customers'"
              : as_customer      ? "it injects at the customers' price"
                                 : "it injects, and not at the generators' price");
    }
  }

  /// Reports do not say whether customers pay for generators below the cap at their own prices, so either will do.
  void check_capped(const PricedInterval& interval, int slot) {
    if (std::ranges::count(interval.nodes, PriceFlag::capped, &PricedNode::flag) == 0) return;
    const auto cap = reference_.rules.number<Price>(Parameter::secondary_cap, inputs_.day);
    std::optional<Price> formula;
    if (is_wholly(interval, PriceFlag::capped))
      formula = interval.grossed_up([&](const PricedNode& at) { return std::min(at.price, cap); });
    const auto at_cap = interval.grossed_up([&](const PricedNode& /*at*/) { return cap; });
    for (const PricedNode& at : interval.nodes) {
      if (formula && at_cap && at.schedule.negative() && !differs(at.price, *at_cap)) formula = at_cap;
      if (at.flag == PriceFlag::capped && at.schedule.positive())
        compare(PriceCheck::capped, at.price > cap, slot, at.node, at.price, cap, "it injects above secondary_cap");
    }
    check_customers(PriceCheck::capped, interval, PriceFlag::capped, slot, formula);
  }

  /// An administered region's schedules are not those of the real-time run that its summary describes.
  void check_balance(const PricedInterval& interval, int slot) {
    const auto allowed = reference_.rules.number<Power>(Parameter::tolerance_mw, inputs_.day);
    for (const auto& [region, summary] : lists_.summaries) {
      Power net;
      bool comparable = false;
      for (const PricedNode& at : interval.nodes) {
        if (at.region != region) continue;
        net += at.schedule;
        comparable = at.flag != PriceFlag::administered;
      }
      if (!comparable || !summary.slots[slot]) continue;
      const Power stated = summary.losses_and_export[slot];
      const bool failed = magnitude((stated - net).units) > allowed.units;
      compare(PriceCheck::balance, failed, slot, name_of(region), stated, net,
              "its losses and net export, in MW, are not what its schedules leave");
    }
  }

  std::string likely_cause(Average average, bool regional, int slot) const {
    const auto curtailed = [slot](const auto& entry) { return entry.second.curtailed[slot].positive(); };
    if (average == Average::gwap && administered_[slot])
      return "prices were administered, and then it is known to differ";
    if (average == Average::gwap && regional && std::ranges::any_of(lists_.summaries, curtailed))
      return "load was curtailed, and then a region's is known to differ";
    const std::set<std::string>& suspects = value_in(suspects_, slot);
    if (suspects.empty() || suspects.size() > 3) return "";
    return "see the finding on " + joined(suspects);
  }

  void check_average(Average average, const std::string& area, const Series<Price>& published) {
    const auto region = named<Region>(area);
    if (!region && area != whole_system) return;
    const Curve<std::optional<Price>> computed = average_price(average, board_, region);
    SlotSet known;
    for_each_slot(priced_, [&](int slot) {
      const std::optional<Price>& ours = computed[slot];
      known[slot] = ours.has_value();
      if (!ours || !published.slots[slot]) return;
      compare(average == Average::lwap ? PriceCheck::lwap : PriceCheck::gwap,
              differs(published.value[slot], *ours, mean_allowed), slot, area, published.value[slot], *ours,
              likely_cause(average, region.has_value(), slot));
    });
    note_missing(area, known, published.slots, "published " + name_of(average));
  }

  void check_constrained_on() {
    for (const auto& entry : lists_.constrained_on) {
      const PriceCurve& curve = board_.at(entry.first);
      for_each_slot(entry.second.slots & priced_, [&](int slot) {
        const Price cleared = entry.second.value[slot];
        const bool founded = curve.slots[slot] && curve.flag[slot] != PriceFlag::ok && curve.schedule[slot].positive();
        compare(PriceCheck::constrained_on, !founded || cleared <= curve.price[slot], slot, entry.first, cleared,
                curve.price[slot], "it is listed, but did not inject at an adjusted price below its cleared one");
      });
    }
  }

  void check_reserve_capacity() {
    if (lists_.reserve_capacities.empty()) return;
    std::map<std::pair<std::string, ReserveCategory>, Power> most;
    for (const ReserveCapacity& each : lists_.reserve_capacities) most[{each.node, each.category}] = each.maximum;
    for (const auto& entry : inputs_.published_reserves) {
      const std::string note =
          fmt::format("its {} reserve, in MW, passes its listed capacity", name_of(entry.first.second));
      const Power listed = value_in(most, entry.first);
      for_each_slot(entry.second.slots, [&](int slot) {
        const Power scheduled = entry.second.scheduled[slot];
        compare(PriceCheck::reserve_capacity, scheduled > listed, slot, entry.first.first, scheduled, listed, note);
      });
    }
  }

  const DayInputs& inputs_;
  const PublicLists& lists_;
  const Reference& reference_;
  const PriceBoard board_;
  SlotSet priced_;
  SlotSet administered_;
  std::map<int, std::set<std::string>> suspects_;  ///< By slot: the nodes whose own price has a finding.
  CheckedPrices result_;
};

}  // namespace

CheckedPrices check_prices(const DayInputs& inputs, const PublicLists& lists, const Reference& reference) {
  return PriceChecker(inputs, lists, reference).run();
}

}  // namespace tuos
