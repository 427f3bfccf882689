#pragma once

#include <functional>

#include "billing/cash/books.hpp"
#include "domain/cash_records.hpp"
#include "domain/rulebook.hpp"

namespace tuos {

// When a notice is received, and how long its member then has.

struct NoticeRequest {
  Moment at;
  Delivery delivery = Delivery::hand;
  /// What a member is estimated to owe for trading that no run has billed yet. Asked only for a suspension.
  std::function<Money(const std::string& member)> unbilled;

  /// For one who asks only which notices are due, and not what a suspension would ask for.
  static NoticeRequest without_estimate(Moment at) {
    return {.at = at, .unbilled = [](const std::string& /*member*/) { return Money{}; }};
  }
};

/// Rules 9.6.2. Every day is a business day.
Date day_received(Moment sent, Delivery delivery, const Rulebook& rules);

/// A notice's times have no seconds.
Moment to_the_minute(Moment moment, int later_by_hours = 0);

/// The end of the last day for meeting a notice that reached its member on `received`.
Moment working_day_deadline(NoticeKind kind, Date received, const Rulebook& rules);

/// What follows when a notice, as it was issued, reaches its member only at `at`: a later deadline, or for an
/// assessment a later start. It is empty for a notice that does not run from its receipt. Refuses a receipt that
/// changes nothing.
std::optional<LateReceipt> late_receipt(const Timed<Notice>& notice, Moment at, const Rulebook& rules);

/// The same for a notice that was emailed at `at`. It is empty if that is no later than was assumed.
std::optional<LateReceipt> receipt_by_email(const Timed<Notice>& notice, Moment at, const Rulebook& rules);

/// Any late receipt that is recorded decides.
Date day_received(const Timed<Notice>& notice, const Books& books);

/// On the calendar as now known, and never before the one that the member was told or that was agreed since.
Moment deadline_of(const Timed<Notice>& notice, const Books& books);

/// A suspension can be revoked up to this day, and never after (Rules 3.15.8.2).
Date last_revocation_day(Moment suspended, const Rulebook& rules);

/// The suspension of a member, which makes all that it owes due at once (Rules 3.15.11.3).
Notice suspension_of(const std::string& member, const std::string& about, Money exposure, const NoticeRequest& request);

}  // namespace tuos
