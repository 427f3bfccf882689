#pragma once

#include "billing/statements/bill.hpp"

namespace tuos {

/// Calculation 1, frozen. An account was billed whole to its member of the period's last day, and an adjustment never
/// moved a bill. Other charges were in the pooled tax allocation. A late final kept the timetable's due time.
extern const BillFormulas bill_formulas_1;

/// Whether a period that was last billed under calculation 1 holds anything that has been mended since.
bool touched_since_1(const std::vector<Run>& runs, Period period, const Reference& reference);

}  // namespace tuos
