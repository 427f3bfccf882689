#pragma once

#include "billing/cash/ledger.hpp"
#include "projections/unchanged_periods.hpp"
#include "tools/app/status/work_item.hpp"

namespace tuos {

enum class StatusTopic : std::uint8_t {
  timetable,
  dispute,
  claim,
  declaration,
  gap,
  caution,
  changed,
  opening,
  cash,
  suspension,
  proposal,
  next
};
constexpr auto names_of(StatusTopic /*tag*/) {
  return name_list("timetable", "dispute", "claim", "declaration", "gap", "caution", "changed", "opening", "cash",
                   "suspension", "proposal", "next");
}

/// How something stands. What has to be done about it is a `WorkItem`.
struct StatusItem {
  StatusTopic topic = StatusTopic::next;
  std::string subject;  ///< A hint has none.
  std::string due;
  Message state;
  Message step;  ///< For a hint: what may be worth a look.
};

/// Where the billing of one period stands in one market.
struct PeriodStatus {
  Cycle cycle;
  std::vector<StatusItem> items;
  Work work;
  std::vector<std::string> warnings;
  bool needs_work = false;
  bool is_own = false;  ///< The log holds only one member's data of it, so the work is that member's.
};

/// For energy, and then for reserve if the period bills that apart.
std::vector<PeriodStatus> period_status(const LogView& now, const UnchangedPeriods& unchanged, Period period,
                                        Date today);

/// The money that is overdue, owed back or waiting to be paid out, for one period or for all, and the members that are
/// held or suspended. It takes the ledger as known at that time.
std::vector<StatusItem> cash_status(const Books& books, const Ledger& known, Moment at, std::optional<Period> only);

/// The members whose balances or maximum exposure an upgrade has changed, until the next final is issued.
std::vector<StatusItem> mended_books(const LogView& now, Moment at);

}  // namespace tuos
