#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "domain/run.hpp"

namespace tuos {

enum class NoticeKind : std::uint8_t {
  margin_call,
  default_notice,
  drawdown,
  assessment,
  top_up,
  replacement,
  suspension,
  revocation,
  deregistration
};
constexpr auto names_of(NoticeKind /*tag*/) {
  return name_list("margin-call", "default", "drawdown", "assessment", "top-up", "replacement", "suspension",
                   "revocation", "deregistration");
}

/// As a second of the day. A deadline at it stands for the day's end.
constexpr int last_minute = 86'340;

/// These are to be met within working days of receipt, and so by the end of a day.
constexpr bool runs_in_working_days(NoticeKind kind) {
  return kind == NoticeKind::margin_call || kind == NoticeKind::top_up || kind == NoticeKind::replacement;
}

/// Rules 9.6.2.
enum class Delivery : std::uint8_t { hand, email, mail_to_business_district, mail };
constexpr auto names_of(Delivery /*tag*/) { return name_list("hand", "email", "mail-cbd", "mail"); }

/// What a notice is about.
namespace cause {

/// The operator's own, on grounds that the books do not show.
struct Decision {
  bool operator==(const Decision&) const = default;
};

/// Exposure above the trading limit.
struct Shortfall {
  bool operator==(const Shortfall&) const = default;
};

struct Debt {
  RunId run;
  Moment stated_due;  ///< As printed or ordered, wherever the calendar has moved it since.

  auto operator<=>(const Debt&) const = default;
};

/// A notice that was missed, or the suspension that is ended.
struct EarlierNotice {
  Position notice = 0;

  bool operator==(const EarlierNotice&) const = default;
};

struct Drawdown {
  std::string reference;

  bool operator==(const Drawdown&) const = default;
};

struct Assessment {
  int year = 0;

  bool operator==(const Assessment&) const = default;
};

/// Security below the maximum exposure.
struct LowSecurity {
  bool drawn = false;  ///< Whether a drawdown caused it.

  bool operator==(const LowSecurity&) const = default;
};

struct Expiry {
  std::string security;
  Date last_day;

  bool operator==(const Expiry&) const = default;
};

}  // namespace cause

using Cause = std::variant<cause::Decision, cause::Shortfall, cause::Debt, cause::EarlierNotice, cause::Drawdown,
                           cause::Assessment, cause::LowSecurity, cause::Expiry>;

/// What ends a default, interest included, if it is paid on this day.
struct Cure {
  Date day;
  Money amount;

  bool operator==(const Cure&) const = default;
};

struct Notice {
  std::string member;
  NoticeKind kind = NoticeKind::margin_call;
  std::string about;  ///< Its cause in words.
  std::optional<Money> amount;
  std::optional<Moment> due;
  Delivery delivery = Delivery::hand;
  bool discretionary = false;  ///< Decided by the operator, not derived from the books.
  Cause cause;
  std::vector<Cure> cures;  ///< For a debt in default: each day up to the deadline.

  std::string due_text() const {
    if (!due) return "";
    return runs_in_working_days(kind) && due->second_of_day() >= last_minute ? due->date().text() : due->text();
  }
  bool operator==(const Notice&) const = default;
};

/// The operator's decision not to issue a notice that is due. It covers only this cause, and no larger lack.
struct Forbearance {
  std::string member;
  NoticeKind kind = NoticeKind::margin_call;
  std::string about;
  Money amount;  ///< All that was lacking, without the interest that runs on it.
  Cause cause;

  bool operator==(const Forbearance&) const = default;
};

/// A record that a notice reached its member only at this event's time, which moves its deadline.
struct LateReceipt {
  Position notice = 0;
  std::string member;
  Moment due;
  std::optional<Date> day;  ///< Of the receipt, if that is not the event's own.
};

}  // namespace tuos
