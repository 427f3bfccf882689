#pragma once

#include "domain/party.hpp"
#include "domain/period.hpp"
#include "domain/units.hpp"

// What statements remember of the regulator's holds. docs/orders.md has the rules.

namespace tuos {

/// What one order keeps off one party's bill in one period. The signs are those of the line `held`.
struct OnHold {
  Money amount;
  Money sales;             ///< The part that comes off its sales.
  ByParty<Money> charged;  ///< What comes off the other charges that are paid to it, by payer.

  bool operator==(const OnHold&) const = default;
};

/// By order. An entry with nothing is left out.
using HeldByOrder = ByName<ByParty<OnHold>>;

void add_hold(HeldByOrder& all, const std::string& order, const Party& party, const OnHold& more, int sign = 1);
void add_holds(HeldByOrder& all, const HeldByOrder& more, int sign = 1);
/// Those that are not zero.
ByParty<Money> amounts_held(const ByParty<OnHold>& holds);

/// A period's pooled trading as it was settled, and what is kept off its bill.
struct HeldPeriod {
  Period period;
  ByParty<Money> sales;
  ByParty<Money> totals;
  HeldByOrder holds;
};

/// What one period's releases do to an earlier period.
struct ReleasedPart {
  HeldPeriod before;  ///< With what was not yet billed, whether on hold or cancelled.
  HeldByOrder after;
};

}  // namespace tuos
