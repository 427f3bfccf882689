#pragma once

#include <set>

#include "domain/period.hpp"
#include "domain/reference.hpp"

namespace tuos {

/// How a period's amounts can depend on days other than their own, through administered prices, claims and releases.
struct Dependence {
  Dependence(Period period, const Reference& reference);

  std::set<Date> dependent_days;  ///< Of the period.
  std::set<Date> consulted_days;  ///< Every day that those may look back at.
  std::set<Date> taxed_days;      ///< Those of held periods, whose tags and rates its releases are taxed by.
};

/// Whether the entries of accounts and nodes in two rosters give the same amounts on every day. Needs all of the
/// first's entries in the second.
bool settles_alike(const Roster& before, const Roster& after);

/// Whether the period could be settled differently under the two references.
bool settles_differently(const Reference& before, const Reference& after, Period period);

}  // namespace tuos
