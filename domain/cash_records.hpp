#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "domain/run.hpp"

// What is recorded about money and security after a statement is issued.

namespace tuos {

/// A record with its place in the log and its business time.
template <class T>
struct Timed : T {
  Position event = 0;
  Position batch = 0;
  Moment at;
  std::string reason;
};

/// A member's payment. The bank's reference identifies it for good.
struct Receipt {
  std::string reference;
  std::string member;
  Money amount;
  Moment received;
};

/// The bank has taken a payment back.
struct Reversal {
  std::string reference;
};

/// Money advanced to a run from outside (Rules 3.14.7(c)). It is repaid from later collections.
struct Funding {
  std::string reference;
  RunId run;
  Money amount;
};

/// What one member is paid in one payout. Funds are repaid to the operator.
struct Payout {
  RunId run;
  std::string member;
  Money principal;
  Money interest;
  Money funds;

  Money total() const { return principal + interest + funds; }
  bool operator==(const Payout&) const = default;
};

/// The regulator's order to spread what a member still owes on a run over these due times, free of interest.
struct Deferral {
  RunId run;
  std::string member;
  std::vector<Moment> dues;

  bool operator==(const Deferral&) const = default;
};

/// Rules 3.15.3.
enum class SecurityForm : std::uint8_t { cash, bank_guarantee, surety_bond, other };
constexpr auto names_of(SecurityForm /*tag*/) { return name_list("cash", "bank-guarantee", "surety-bond", "other"); }

struct Security {
  std::string id;
  std::string member;
  SecurityForm form = SecurityForm::cash;
  Money amount;
  DateRange valid;

  bool operator==(const Security&) const = default;
};

enum class Move : std::uint8_t { interest, drawdown, refund };
constexpr auto names_of(Move /*tag*/) { return name_list("interest", "drawdown", "refund"); }

struct SecurityMove {
  std::string reference;
  std::string security;
  std::string member;
  Move move = Move::interest;
  Money amount;
};

enum class Ruling : std::uint8_t { exempted, unexempted, projected };
constexpr auto names_of(Ruling /*tag*/) { return name_list("exempted", "unexempted", "projected"); }

/// The operator's decision on a member's prudential requirement (Rules 3.15.2, 3.15.4).
struct MemberRuling {
  std::string member;
  Ruling ruling = Ruling::exempted;
  std::optional<Money> monthly;  ///< For a projection: the amount it is expected to pay each period.
};

struct ForceMajeure {
  std::string id;
  std::string member;  ///< Empty for all.
  IntervalRange intervals;

  bool operator==(const ForceMajeure&) const = default;
};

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

/// These are to be met within working days of receipt, and so by the end of a day.
constexpr bool runs_in_working_days(NoticeKind kind) {
  return kind == NoticeKind::margin_call || kind == NoticeKind::top_up || kind == NoticeKind::replacement;
}

/// Rules 9.6.2.
enum class Delivery : std::uint8_t { hand, email, mail_to_business_district, mail };
constexpr auto names_of(Delivery /*tag*/) { return name_list("hand", "email", "mail-cbd", "mail"); }

struct Notice {
  std::string member;
  NoticeKind kind = NoticeKind::margin_call;
  std::string about;  ///< Its cause, which keeps it from being issued twice.
  std::optional<Money> amount;
  std::optional<Moment> due;
  Delivery delivery = Delivery::hand;
  bool discretionary = false;  ///< Decided by the operator, not derived from the books.

  std::string due_text() const { return !due ? "" : runs_in_working_days(kind) ? due->date().text() : due->text(); }
  bool operator==(const Notice&) const = default;
};

/// A record that a notice reached its member only at this event's time, which moves its deadline.
struct LateReceipt {
  Position notice = 0;
  std::string member;
  Moment due;
};

struct CashRecords {
  ByName<Timed<Receipt>> receipts;
  ByName<Timed<Reversal>> reversals;
  std::vector<Timed<Funding>> fundings;
  std::vector<Timed<Payout>> payouts;
  std::vector<Timed<Deferral>> deferrals;
  ByName<Timed<Security>> securities;  ///< With the event that first posted each.
  std::vector<Timed<SecurityMove>> moves;
  ByName<std::vector<Timed<MemberRuling>>> rulings;  ///< By member.
  ByName<ForceMajeure> force_majeure;
  ByName<std::vector<Timed<Notice>>> notices;  ///< By member, with any late receipt applied.

  /// The latest suspension, revocation or deregistration up to a time, or null.
  const Timed<Notice>* standing(const std::string& member, Moment at) const;
  /// Rules 3.15.8.4.
  bool may_trade(const std::string& member, Moment at) const;
  /// Rules 3.15.2.2.
  bool exempt(const std::string& member, Moment at) const;
  /// A security's amount with its interest, less what was drawn or refunded.
  Money value_of(const Security& security, std::optional<Moment> until = {}) const;
};

}  // namespace tuos
