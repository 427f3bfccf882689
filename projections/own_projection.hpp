#pragma once

#include "billing/prudential/standing.hpp"
#include "projections/own_period.hpp"

namespace tuos {

/// How the rest of a period is supposed to differ from its days so far.
struct StatedChange {
  Percent price_change;
  Percent load_change;  ///< Of what is metered, whether it is taken or given. Contracts stay as they are.

  /// Such as "with prices 10% higher"; or empty.
  std::string text() const;
};

/// An own settlement carried on to the end of its period. Each day that is left is the mean of the settled days of its
/// kind, working days or others, in the charges that come every day.
struct OwnProjection {
  /// Refuses a period that has no day left.
  OwnProjection(const OwnPeriod& own, const StatedChange& supposed);

  /// The end of the sentence that marks it: "a projection to ...".
  std::string text(const OwnPeriod& own, const StatedChange& supposed) const;

  std::size_t days_left = 0;
  Lines lines;  ///< Of the whole period, by account.
  /// By member: what the days that are left add to what it is to pay.
  ByName<Money> further_payable;
};

/// A member's exposure on the last day of a period, if no payment comes but those of an own log's bills that are due
/// before then.
struct ProjectedExposure {
  ProjectedExposure(const OwnPeriod& own, const OwnProjection& projection, const std::string& member, Moment at);

  Standing standing;
  Money unbilled;

  Money total() const {
    return std::max(standing.unpaid + standing.preliminary - standing.prepaid + std::max(unbilled, Money{}), Money{});
  }
};

}  // namespace tuos
