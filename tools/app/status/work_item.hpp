#pragma once

#include "billing/statements/draw_up.hpp"
#include "domain/advice.hpp"
#include "projections/log_view.hpp"

namespace tuos {

/// Items that are due at the same time come in this order.
enum class WorkKind : std::uint8_t {
  data,
  review,
  dispute,
  run,
  adjustment,
  statement,
  claim,
  declaration,
  payment,
  overdue,
  drawdown,
  payout,
  bank_list,
  bank,
  close,
  funds,
  notice,
  demand,
  security,
  suspension,
  joining,
  leaving,
  mail,
  publication,
  proposal
};
constexpr auto names_of(WorkKind /*tag*/) {
  return name_list("data", "review", "dispute", "run", "adjustment", "statement", "claim", "declaration", "payment",
                   "overdue", "drawdown", "payout", "bank-list", "bank", "close", "funds", "notice", "demand",
                   "security", "suspension", "joining", "leaving", "mail", "publication", "proposal");
}

/// A deadline that is the end of a day.
inline Moment end_of(Date day) { return Moment::of(day, last_minute); }

/// One thing that somebody has to do.
struct WorkItem {
  WorkKind kind = WorkKind::data;
  std::string subject;
  std::optional<Money> amount;
  Moment due = never;
  Message what;
  Message step;                ///< The advice that answers it.
  std::optional<Cycle> cycle;  ///< If it belongs to one.
  Date from = dawn;            ///< The step is not to be taken before then.
  /// A duty that the office has not yet taken up. Scripts that read `status` would take it for unfinished billing.
  bool is_new_duty = false;

  std::string due_text() const {
    return due == never ? "" : due.second_of_day() >= last_minute ? due.date().text() : due.text();
  }
};

using Work = std::vector<WorkItem>;

/// Whose work is asked for, and when.
struct WorkScope {
  const LogView& now;
  Moment at;
  std::string member;  ///< Empty for the operator's.

  Date today() const { return at.date(); }
  bool is_operators() const { return member.empty(); }
  bool concerns(const std::string& other) const { return is_operators() || other == member; }
};

/// An operation on a period in a market.
inline Message advice_on(Cycle cycle, Op operation, const std::vector<Input>& more = {}) {
  std::vector<Input> inputs = inputs_of(cycle);
  inputs.insert(inputs.end(), more.begin(), more.end());
  return advice(operation, std::move(inputs));
}

}  // namespace tuos
