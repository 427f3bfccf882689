#pragma once

#include <span>

#include "billing/cash/payout.hpp"
#include "billing/prudential/notices.hpp"
#include "billing/prudential/security_formulas.hpp"
#include "billing/statements/bill.hpp"
#include "events/event.hpp"
#include "settlement/day_formulas.hpp"

namespace tuos {

/// All that differs between calculation versions. It is chosen once, by the number that a run or an act names, and this
/// is the only way to a superseded formula.
struct Calculation {
  int version = 0;
  const DayFormulas& day;
  const BillFormulas& bill;
  const LedgerFormulas& ledger;
  const SecurityFormulas& security;
  /// `log` is the undated events that the books were folded from.
  std::vector<PlannedPayout> (*plan_payout)(const Books& books, std::span<const Event> log, const RunId& run,
                                            Moment at);
  std::vector<Timed<Notice>> (*notices_due)(const Books& books, std::span<const Event> log,
                                            const NoticeRequest& request);
  /// False only if the current version is sure to give a period, last billed under this one, the same lines.
  bool (*may_differ_now)(const std::vector<Run>& runs, Period period, const Reference& reference);
};

/// Refuses a version that this program does not have.
const Calculation& calculation(int version);

}  // namespace tuos
