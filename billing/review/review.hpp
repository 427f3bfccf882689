#pragma once

#include "billing/review/day_review.hpp"
#include "billing/statements/bill.hpp"
#include "domain/message.hpp"

namespace tuos {

// The review that an analyst does before signing. Its tests and their limits are our assumptions; docs/controls.md
// lists them.

/// What lies behind a finding.
struct Culprit {
  std::string text;
  Money size;
  Date day;
  Position event = 0;  ///< One of that day, or zero.
};

struct ReviewFinding {
  std::string check;
  std::string subject;
  Money at_stake;  ///< A rough figure, for putting findings in order.
  Message detail;
  std::vector<Culprit> culprits;  ///< The largest few, the largest first.
};

/// What a period's accounts are compared with. Either may be empty.
struct Yardsticks {
  Lines last_period;
  Lines preliminary;
};

/// The largest first. Needs a review of each settled day, in the same order.
std::vector<ReviewFinding> review_period(const PeriodResult& settled, const std::vector<DayReview>& days,
                                         const Yardsticks& yardsticks, const Billing& billing);

}  // namespace tuos
