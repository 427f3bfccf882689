#pragma once

#include "tools/dispatch/interval_market.hpp"
#include "tools/dispatch/price_components.hpp"

namespace tuos {

struct ClearedNode {
  std::string node;
  std::size_t bus = 0;
  Region region = Region::luzon;
  Power mw;
  BusPrice at;
  ByReserve<std::optional<Power>> reserves;  ///< For those that it offers and that its region requires.

  double reserve_mw(ReserveCategory category) const { return real(reserves.of(category).value_or(Power{})); }
};

struct ClearedFlow {
  Power mw;
  Power loss;
  Price shadow;  ///< What one more MW of its limit would save.
};

/// A start, a marginal offer, a binding constraint or a violation.
struct ClearedItem {
  RunItem kind = RunItem::start;
  std::string name;
  Power mw;
  Price price;  ///< The offer's, the constraint's shadow price, or the violation's coefficient.
  Position offer = 0;
};

/// One interval's result, rounded as it is recorded.
struct Cleared {
  Interval interval;
  std::shared_ptr<const Network> network;
  std::vector<ClearedNode> nodes;  ///< One for each unit.
  std::vector<ClearedFlow> flows;  ///< One for each path.
  std::map<ReserveMarket, Price> reserve_prices;
  std::vector<ClearedItem> items;  ///< In order of kind and name.
  /// Pesos an hour.
  Money cost;
  Money violation_cost;
  std::optional<Price> unconstrained_price;

  std::size_t violations() const {
    return std::ranges::count_if(items, [](const ClearedItem& item) { return is_violation(item.kind); });
  }
};

}  // namespace tuos
