#pragma once

#include <functional>
#include <vector>

#include "billing/cash/books.hpp"

namespace tuos {

struct NoticeRequest {
  Moment at;
  Delivery delivery = Delivery::hand;
  /// What a member is estimated to owe for trading that no run has billed yet. Asked only for a suspension.
  std::function<Money(const std::string& member)> unbilled;
};

/// The notices that are due and not yet issued, which have no event, and the issued ones that are still unmet.
/// In order of member. docs/cash.md gives each kind's cause, deadline and consequence (Rules 3.14.11, 3.15).
std::vector<Timed<Notice>> notices_due(const Books& books, const NoticeRequest& request);

/// The end of the last day for meeting a notice that reached its member on `received`.
Moment working_day_deadline(NoticeKind kind, Date received, const Rulebook& rules);

/// A suspension can be revoked up to this day, and never after (Rules 3.15.8.2).
Date last_revocation_day(Moment suspended, const Rulebook& rules);

/// The suspension of a member, which makes all that it owes due at once (Rules 3.15.11.3).
Notice suspension_of(const std::string& member, const std::string& about, Money exposure, const NoticeRequest& request);

}  // namespace tuos
