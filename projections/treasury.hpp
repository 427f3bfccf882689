#pragma once

#include <map>

#include "billing/cash/books.hpp"
#include "billing/prudential/notices.hpp"
#include "billing/prudential/obligations.hpp"
#include "billing/statements/bill.hpp"
#include "projections/log_view.hpp"

namespace tuos {

/// What each member is to pay on a bill. It is negative for one that is paid.
ByName<Money> payable_on(const Bill& bill);

/// The books as of a view, which must outlive them.
Books books_of(const LogView& view);
/// The same for a ledger that begins at the start, and so has a journal.
Books books_with_journal(const LogView& view);

/// Whether this is a member's own log: nothing was issued from it, and those days have only that member's readings and
/// seem to lack most of the market.
bool holds_own_data(const LogView& view, const PeriodResult& settled);
/// For such a log, by day: what its member is to pay up to and with that day. It has no tax.
/// Refuses a period that `OwnPeriod` refuses, and is never empty.
std::map<Date, ByName<Money>> own_payable(const LogView& view, Period period, Date today);

/// What each member is estimated to owe, tax included, for trading that no run has billed yet.
struct Unbilled {
  /// Settles the days before `today` in the periods that have data and no run. A day that cannot be settled is left
  /// out, and so is a day with nodes in a later period that has no data at all.
  Unbilled(const LogView& view, Date today);

  Money estimate(const std::string& member) const;
  UnbilledTrading of(const std::string& member, const Register& parties) const;

  /// By day: each member's total up to and with that day.
  std::map<Date, ByName<Money>> running;
  std::map<Cycle, ByName<Money>> by_cycle;  ///< The parts of the last of those.
  std::vector<Date> left_out;
  bool is_own = false;  ///< It is a member's own log, so the estimate is that member's alone, and before tax.
  std::vector<Message> cautions;
};

/// The notices due at a time, with unbilled trading estimated only if a suspension needs it.
std::vector<Timed<Notice>> notices_at(const LogView& view, Moment at, Delivery delivery);
NoticeRequest notice_request(const LogView& view, Moment at, Delivery delivery);

}  // namespace tuos
