#pragma once

#include "domain/charge.hpp"
#include "domain/interval.hpp"
#include "domain/period.hpp"

namespace tuos {

// What the regulator orders of amounts that are already settled. docs/orders.md has the rules.

enum class OrderAction : std::uint8_t { hold, exempt, void_prices };
constexpr auto names_of(OrderAction /*tag*/) { return name_list("hold", "exempt", "void"); }

constexpr Percent hundred_percent{100 * 1'000'000LL};

/// The words of an order's `charge` and `borne_by` that name no charge or account.
namespace order_word {
constexpr std::string_view all = "all";
constexpr std::string_view congestion = "congestion";
constexpr std::string_view loss = "loss";
constexpr std::string_view surplus = "surplus";
constexpr std::string_view sellers = "sellers";
constexpr std::string_view customers = "customers";
}  // namespace order_word

struct RegulatorOrder {
  std::string id;
  OrderAction action = OrderAction::hold;
  IntervalRange intervals;
  Market market = Market::energy;
  std::string charge;
  Percent percent;
  std::string area;
  std::string account;   ///< Empty for all.
  std::string borne_by;  ///< Empty for the default.

  bool takes_component() const { return charge == order_word::congestion || charge == order_word::loss; }
  /// Whether it holds the whole terms of this charge.
  bool takes(Charge settled) const {
    return can_be_held(settled) && (charge == order_word::all || charge == name_of(settled) ||
                                    (charge == name_of(Charge::reserve) && is_of_reserve(settled)));
  }
  bool operator==(const RegulatorOrder&) const = default;
};

enum class ReleaseAction : std::uint8_t { release, cancel };
constexpr auto names_of(ReleaseAction /*tag*/) { return name_list("release", "cancel"); }

/// Bills, or gives up, a part of all that a hold took.
struct Release {
  std::string id;
  std::string order;
  ReleaseAction action = ReleaseAction::release;
  Period period;
  Percent percent;
  int instalments = 1;

  bool falls_in(Period billed) const { return period <= billed && billed < period.plus(instalments); }
  bool operator==(const Release&) const = default;
};

/// A record that prices were substituted, with the generators' price, which Tuos cannot work out.
struct Substitution {
  std::string id;
  IntervalRange intervals;
  Price generators_price;

  bool operator==(const Substitution&) const = default;
};

}  // namespace tuos
