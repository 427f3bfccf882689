#pragma once

#include <optional>
#include <vector>

#include "domain/notice.hpp"
#include "domain/rulebook.hpp"

namespace tuos {

/// Default interest on one principal up to one day (Rules 3.14.12): that day's lending rate plus the margin.
struct Accrual {
  Money principal;
  int days = 0;
  Date last_day;

  bool has_rate(const Rulebook& rules) const { return rules.find(Parameter::interest_rate, last_day) != nullptr; }
  /// These refuse a day with no rate.
  Money amount(const Rulebook& rules) const;
  std::string working(const Rulebook& rules) const;
};

/// What a member owes on one run with one due time.
struct Debt {
  cause::Debt id;
  Moment due = never;  ///< On the calendar as now known. What is owed back or carried has none.
  bool instalment = false;
  bool carried = false;  ///< It is so small that it waits for the member's next final.
  Money principal;
  Money interest;               ///< Default interest that is charged and unpaid. It bears none itself.
  std::vector<Accrual> run_up;  ///< Not yet charged, on principal that is no longer owed.
  Date charged_through = dawn;
  std::optional<Moment> called;  ///< When a suspension made it due at once (Rules 3.15.11.3).
  /// Fees go first and VAT last, so these two fix the parts of whatever principal is left.
  Money vat;
  Money beyond_fees{INT64_MAX};
  bool spares_vat = false;  ///< Whether its VAT bears no interest, and is not drawn for.

  Cycle cycle() const { return id.run.cycle(); }
  Money fees_left() const { return principal - std::min(principal, beyond_fees); }
  Money vat_left() const { return std::min(principal, vat); }
  /// The principal that bears interest.
  Money bearing() const { return spares_vat ? principal - vat_left() : principal; }
  /// The first part of its principal, as a debt with no interest.
  Debt first(Money part) const;
  bool owed_back() const { return due == never && !carried; }
  Moment due_now() const { return std::min(due, called.value_or(due)); }
  /// Empty if it has no due time.
  std::string due_text() const { return due_now() == never ? "" : due_now().text(); }
  Money unpaid() const { return principal + interest; }
  bool closed() const { return unpaid().zero() && run_up.empty(); }

  /// On a part of the principal, if that ended at a time: from the due date to that day, both included.
  std::optional<Accrual> accrual_on(Money part, Moment at) const;
  /// Takes a part off the principal, and keeps the interest that has run on it.
  void reduce(Money part, Moment at);
  /// The interest that is not yet charged, if all were paid at a time. Empty if a day that it needs has no rate.
  std::optional<Money> running_interest(Moment at, const Rulebook& rules) const;
};

}  // namespace tuos
