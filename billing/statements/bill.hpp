#pragma once

#include <vector>

#include "billing/statements/period_result.hpp"
#include "domain/run.hpp"

namespace tuos {

/// All that a period comes to, taxes included and interest aside.
struct Bill {
  Lines lines;
  /// Each account's sales: its hours that net positive, rounded once. The rest of its trading lines are purchases.
  ByName<Money> sales;
};

/// Needs days with no gap that stops a run.
Bill bill_of(const PeriodResult& settled, Period period, const Reference& reference);

/// What the final and the adjustments among a period's runs have billed together; with no final, the last preliminary.
Bill billed_by(const std::vector<Run>& runs);

/// The final among a period's runs, or null.
const Run* final_of(const std::vector<Run>& runs);

}  // namespace tuos
