#pragma once

#include "domain/advice.hpp"
#include "projections/log_view.hpp"
#include "projections/unchanged_periods.hpp"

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

struct StatusItem {
  StatusTopic topic = StatusTopic::next;
  std::string subject;  ///< A next step has none.
  std::string due;
  Message state;
  Message step;            ///< The advice that answers it, if any does.
  std::string timetabled;  ///< The step's last day, where an item of the timetable already gives that.
};

/// Where the billing of one period stands in one market.
struct PeriodStatus {
  Cycle cycle;
  std::vector<StatusItem> items;
  std::vector<std::string> warnings;
  bool needs_work = false;
};

/// For energy, and then for reserve if the period bills that apart.
std::vector<PeriodStatus> period_status(const LogView& now, const UnchangedPeriods& unchanged, Period period,
                                        Date today);

/// The money that is overdue, owed back or waiting to be paid out, for one period or for all, and the members that are
/// held or suspended.
std::vector<StatusItem> cash_status(const LogView& now, Moment at, std::optional<Period> only);

/// The members whose balances or maximum exposure an upgrade has changed, until the next final is issued.
std::vector<StatusItem> mended_books(const LogView& now, Moment at);

}  // namespace tuos
