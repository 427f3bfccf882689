#pragma once

#include "settlement/day_book.hpp"

namespace tuos {

/// What a period needs from each of its days.
struct DayResult {
  Date day;
  Amounts amounts;
  ByParty<HourlyNets> nets;
  ByName<bool> in_mindanao;  ///< While it is settled separately: by account, whether all its nodes are there.
  ByPart<Exact> surplus;
  std::vector<Gap> gaps;  ///< With one that stops any run, the day has no amounts.
  std::vector<std::string> unregistered;
  std::vector<std::string> injecting_customers;  ///< Nodes whose injection counts as zero.
  std::size_t provisional_prices = 0;
  std::size_t estimated_link_flows = 0;
  std::size_t published_reserves = 0;  ///< Reserve schedules that were taken from the published results.
  std::size_t unsettled_reserves = 0;
  std::size_t unregistered_reserves = 0;
  bool partial = false;             ///< Whether it seems to hold only some members' data.
  bool traded = false;              ///< Whether any account took part.
  ByName<ByParty<HeldTerms>> held;  ///< By order.
  std::vector<ReleasedPart> released;
  std::vector<std::string> empty_releases;  ///< In words.
  std::map<Charge, std::string> unknown;    ///< As the day's book has them.

  /// Whether no gap stops it from being settled with estimates.
  bool settled() const { return std::ranges::none_of(gaps, stops_any_run, &Gap::what); }
};

/// One trading day put through the rules, with all its workings.
class SettledDay {
 public:
  SettledDay(Date day, const Setup& setup);

  const MarketDay& market() const { return market_; }
  /// Empty for an account that took no part.
  const std::vector<Posting>& postings(std::string_view account) const;
  /// What is released to a member that no longer holds the account.
  std::span<const Posting> postings_of_former(const Party& party) const;
  const std::vector<NotedShare>& shares() const { return book_.shares; }
  DayResult result() const;

 private:
  MarketDay market_;
  DayBook book_;
};

}  // namespace tuos
