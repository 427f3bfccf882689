#pragma once

#include <string>
#include <vector>

#include "domain/message.hpp"
#include "settlement/settled_day.hpp"

namespace tuos {

/// Settled days, in order, and what they come to.
struct PeriodResult {
  std::vector<DayResult> days;
  /// What `add_in_sum` took out of them.
  Amounts summed_amounts;
  ByParty<HourlyNets> summed_nets;

  /// Adds the next day, but keeps its amounts and nets only as a part of the period's.
  void add_in_sum(DayResult day);

  std::vector<Gap> gaps() const;
  bool traded() const;
  /// Whether no gap stops the days from being settled with estimates.
  bool settled() const;
  /// The exact sums.
  Amounts amounts() const;
  ByParty<HourlyNets> nets() const;
  /// By order.
  ByName<ByParty<HeldTerms>> held() const;
  /// What a reader of the lines should know: estimates, provisional prices, nodes and days left out.
  std::vector<std::string> cautions() const;
  /// The caution for days that mostly seem to hold only some members' data, or nothing.
  std::vector<Message> whole_market_cautions() const;
};

/// Turns exact sums into lines that add up to zero. Each is rounded once, half-even. The few centavos by which the
/// trading lines then miss zero are shared over the surplus lines by size, or go to the operator if there is none.
/// In the reserve market the recovery takes the place of the surplus. The operator receives the rounded fees.
Lines close_lines(const Amounts& amounts, Market market = Market::energy);

/// The charge over whose lines those few centavos are shared.
constexpr Charge closing_charge(Market market) {
  return market == Market::reserve ? Charge::reserve_recovery : Charge::surplus;
}

/// Each sum rounded once, half-even.
Lines rounded_lines(const Amounts& amounts);

}  // namespace tuos
