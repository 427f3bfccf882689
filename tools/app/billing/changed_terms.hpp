#pragma once

#include "projections/log_view.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// One term of a charge that settles otherwise than it did, with its real numbers before and after.
struct ChangedTerm {
  Interval interval;
  Charge charge = Charge::energy;
  std::string item;
  std::string before;
  std::string after;
  Exact change;
};

/// In order of time. A party with no member stands for the account under any.
std::vector<ChangedTerm> changed_terms(const LogView& from, const LogView& to, Period period, const Party& party);

Table term_table(const std::vector<ChangedTerm>& terms);

/// Every term that an adjustment changed for a statement, against the run before it.
Report adjusted_intervals(const LogView& view, const RunId& adjustment, const Party& wanted, std::optional<Date> day);

}  // namespace tuos
