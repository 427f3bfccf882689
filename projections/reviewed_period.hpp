#pragma once

#include "billing/review/review.hpp"
#include "projections/log_view.hpp"

namespace tuos {

/// Some days of a period, settled and reviewed in one pass.
struct ReviewedPeriod {
  /// `runs` are the period's own.
  ReviewedPeriod(const LogView& now, Period period, const std::vector<Date>& days, const std::vector<Run>& runs);

  PeriodResult settled;
  std::vector<ReviewFinding> findings;  ///< The largest first.
};

/// Puts findings into words, with the event and the file of each culprit.
class FindingTexts {
 public:
  explicit FindingTexts(const LogView& now) : now_(now) {}

  Message detail(const ReviewFinding& finding);

 private:
  const LogView& now_;
  std::map<Date, std::map<Position, std::string>> sources_;
};

}  // namespace tuos
