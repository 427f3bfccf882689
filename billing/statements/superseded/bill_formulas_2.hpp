#pragma once

#include "billing/statements/bill.hpp"

namespace tuos {

/// Calculation 2, frozen. `held` and `released` were pooled for tax in the period that billed them, and bore interest.
extern const BillFormulas bill_formulas_2;

bool bears_interest_2(Charge charge);

/// Whether a period that was last billed under calculation 2 holds anything that has been mended since.
bool touched_since_2(const std::vector<Run>& runs, Period period, const Reference& reference);

}  // namespace tuos
