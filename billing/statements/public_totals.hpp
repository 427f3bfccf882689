#pragma once

#include <optional>
#include <vector>

#include "billing/statements/period_result.hpp"

namespace tuos {

// What can be published of the shared amounts. A total is withheld unless `least_members_in_total` members have a part
// in it, since with fewer it would show one of them its own or another's figure (Rules 5.3.1). Its rate is enough to
// work out a bill.

struct PublicTotals {
  /// Needs a day that was settled with `notes_shares`.
  explicit PublicTotals(const SettledDay& day);

  std::vector<SharedAmount> shares;
  /// False if the day's surplus, less the intervals that are shown, would leave such a total.
  bool shows_surplus = true;
};

/// How the centavos by which a period's rounded lines miss zero were shared. Empty if no member had any.
std::optional<SharedAmount> public_rounding(const Amounts& amounts, Cycle cycle, const Rulebook& rules);

/// Whether it names no account and no island, so that any member's log can take it.
bool is_public(const RegulatorOrder& order);

}  // namespace tuos
