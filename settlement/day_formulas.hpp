#pragma once

#include <vector>

#include "settlement/day_book.hpp"

namespace tuos {

/// The formulas of a trading day that differ between calculation versions.
struct DayFormulas {
  /// The intervals in which a node under intervention pays the customers' price. In the rest it is priced as a
  /// generator.
  SlotSet (*paying_slots)(const NodeDay& at);
  /// The rules of a rulebook, in the order in which they apply.
  std::vector<PostRule> (*rules_of)(RulebookName name);
  /// The charges that are netted hour by hour into sales and purchases.
  bool (*is_netted)(Charge charge);
  /// Posts a period's releases and cancellations, on its first day.
  PostRule release;
  /// What a claim counts as paid to a node beside its price.
  Exact (*exempted)(const MarketDay& market, const NodeDay& at, const SlotSet& slots, Gaps& gaps);
};

extern const DayFormulas current_day_formulas;

}  // namespace tuos
