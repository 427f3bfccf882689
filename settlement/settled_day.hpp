#pragma once

#include "settlement/day_book.hpp"
#include "settlement/surplus_bases.hpp"

namespace tuos {

/// What a period needs from each of its days.
struct DayResult {
  Date day;
  Amounts amounts;
  ByPart<Exact> surplus;
  std::vector<Gap> gaps;  ///< With any gap but a missing reading, the day has no amounts.
  std::vector<std::string> unregistered;
  std::size_t provisional_prices = 0;
  bool traded = false;  ///< Whether any node or contract took part.
};

/// One trading day put through the rules, with all its workings.
class SettledDay {
 public:
  SettledDay(DayInputs inputs, const Reference& reference, Quantities quantities);

  const MarketDay& market() const { return market_; }
  /// Empty for an account that took no part.
  const std::vector<Posting>& postings(std::string_view account) const;
  DayResult result() const;

 private:
  MarketDay market_;
  DayBook book_;
  ByPart<Exact> surplus_;
};

}  // namespace tuos
