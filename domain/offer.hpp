#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "domain/interval.hpp"
#include "domain/names.hpp"
#include "domain/units.hpp"

namespace tuos {

/// The operator's codes: regulation up and down, contingency (fast) and dispatchable reserve.
enum class ReserveCategory : std::uint8_t { regulation_up, regulation_down, contingency, dispatchable };
constexpr auto names_of(ReserveCategory /*tag*/) { return name_list("Ru", "Rd", "Fr", "Dr"); }

/// An energy offer from a storage node is a battery offer.
enum class Product : std::uint8_t { energy, bid, regulation_up, regulation_down, contingency, dispatchable };
constexpr auto names_of(Product /*tag*/) { return name_list("energy", "bid", "Ru", "Rd", "Fr", "Dr"); }
constexpr bool is_reserve(Product product) { return product > Product::bid; }

struct OfferBlock {
  Power up_to;  ///< The block runs from the one before it to here.
  Price price;

  auto operator<=>(const OfferBlock&) const = default;
};

/// MW a minute, up to a level of output.
struct RampRate {
  Power up_to;
  Power up;
  Power down;

  auto operator<=>(const RampRate&) const = default;
};

/// The quantities and prices of an offer or a bid (Rules, Appendix A1).
struct OfferCurve {
  Power start;  ///< Zero, except that a battery may start from its largest consumption.
  std::vector<OfferBlock> blocks;
  std::vector<RampRate> ramps;
  std::string reason;  ///< Why less than the registered capacity is offered (Rules 3.5.11.6(b)).

  bool operator==(const OfferCurve&) const = default;
};

/// A standing offer for a weekday, or a revision for one day.
struct Offer {
  std::string node;
  Product product = Product::energy;
  int weekday = 0;          ///< Monday is 1. Zero for a revision.
  std::optional<Date> day;  ///< Only for a revision.
  int first_slot = 0;
  int last_slot = slots_per_day - 1;
  OfferCurve curve;

  bool covers(int slot) const { return first_slot <= slot && slot <= last_slot; }
};

}  // namespace tuos
