#pragma once

#include <vector>

#include "billing/statements/period_result.hpp"
#include "billing/tax/allocation.hpp"

// How tax follows a hold. A period is taxed on its sales and purchases as far as they are billed. A release is taxed as
// the change that it makes to the held period's allocation, so the last one leaves the tax of a period with no order.

namespace tuos {

/// Settled days with their closed lines and their sales. Each held term is on the side of its hour.
HeldPeriod held_period_of(const PeriodResult& settled, const Lines& lines, const ByParty<Money>& sales, Period period);
/// What a period's final and adjustments remember.
HeldPeriod held_period_of(const std::vector<Run>& runs, Period period);

/// The pooled trading that is billed, and what is held of other charges as negative pairs.
Trading billed_trading(const HeldPeriod& held);

/// At the held period's tags and rates.
Allocation allocation_of(const ReleasedPart& part, const Reference& reference);
/// What the holds add to each party's VAT and withholding tax.
ByParty<Money> tax_on_holds(const HeldPeriod& held, const Reference& reference);

}  // namespace tuos
