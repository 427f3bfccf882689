#pragma once

#include "domain/public_lists.hpp"
#include "domain/reference.hpp"

namespace tuos {

/// docs/prices.md says what each compares.
enum class PriceCheck : std::uint8_t {
  missing,
  components,
  marginal,
  substituted,
  capped,
  lwap,
  gwap,
  balance,
  constrained_on,
  reserve_capacity
};
constexpr auto names_of(PriceCheck /*tag*/) {
  return name_list("missing", "components", "marginal", "substituted", "capped", "lwap", "gwap", "balance",
                   "constrained-on", "reserve-capacity");
}

struct PriceFinding {
  PriceCheck check = PriceCheck::missing;
  int slot = 0;
  std::string subject;  ///< A node, or an area for a figure that has none.
  std::string published;
  std::string computed;
  std::string note;
};

struct CheckedPrices {
  std::vector<PriceFinding> findings;  ///< In order of check and interval.
  std::map<PriceCheck, std::size_t> compared;
};

/// Compares what the operator published for a day with its formulas, and its files with each other.
CheckedPrices check_prices(const DayInputs& inputs, const PublicLists& lists, const Reference& reference);

}  // namespace tuos
