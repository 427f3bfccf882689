#pragma once

#include "billing/review/review.hpp"

namespace tuos {

/// What every check works on, and where it puts what it finds.
struct Reviewer {
  const PeriodResult& settled;
  const std::vector<DayReview>& days;
  const Billing& billing;
  std::vector<ReviewFinding> findings;

  /// Limits are those of the period's last day.
  template <class Number>
  Number limit(Parameter parameter) const {
    return billing.reference.rules.number<Number>(parameter, billing.period.last_day());
  }

  /// Whether a quantity is more than both the least that counts and a percentage of another.
  bool passes(Energy part, Energy whole, Parameter percent) const;
  bool passes(Money part, Money whole, Parameter percent) const;

  /// Keeps the largest of its culprits.
  void add(ReviewFinding finding);
};

/// "1,234.567 MWh"
std::string megawatt_hours(Energy energy);
/// "12.3%"
std::string percent_text(Wide part, Wide whole);

template <class Number>
Number unsigned_size(Number number) {
  return std::max(number, -number);
}

inline Money worth_on(const DayReview& day, Energy energy) {
  return round_to_centavo(day.typical_price * unsigned_size(energy));
}

/// The meters of a day, by how far they are from schedule. With a region, only its own.
std::vector<Culprit> meters_off_schedule(const DayReview& day, std::optional<Region> region = {});

// market_checks.cpp
void check_balances(Reviewer& reviewer);
void check_surplus(Reviewer& reviewer);
void check_accounts(Reviewer& reviewer, const Yardsticks& yardsticks);

// data_checks.cpp
void check_meter_days(Reviewer& reviewer);
void check_repeated_days(Reviewer& reviewer);
void check_contracts(Reviewer& reviewer);
void check_completeness(Reviewer& reviewer);

}  // namespace tuos
