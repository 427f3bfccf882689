#pragma once

#include <optional>

#include "projections/own_period.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

struct ExplainRequest {
  RunId run;
  Party party;  ///< The member may be blank if the account has only one.
  std::optional<Charge> charge;
  std::optional<Date> day;
  std::optional<Interval> interval;
  /// Optional. An event that fails this is not named. It sees no block.
  std::function<bool(const Event&)> may_cite;
};

/// From a statement's lines to their clauses and formulas with the real numbers, by day and interval, down to the
/// events and source files. With a day or an interval it settles only that day.
Report explain(const LogView& view, ExplainRequest request);

/// The same for a line of an account's own settlement. The request's run is not looked at.
Report explain_own(const OwnPeriod& own, ExplainRequest request);

}  // namespace tuos
