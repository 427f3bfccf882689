#pragma once

#include "projections/proposals.hpp"
#include "tools/app/status/status_item.hpp"

namespace tuos {

/// How the market stands and all that the operator has to do, before either is presented. On a member's own log,
/// the work is that member's.
struct Survey {
  Survey(const LogView& now, Moment at, std::optional<Period> only, const Obstacle& obstacle);

  std::vector<PeriodStatus> periods;  ///< Those that need work, and the latest.
  std::size_t quiet = 0;              ///< How many others there are.
  std::vector<StatusItem> cash;
  Work work;  ///< The most urgent first.
  std::set<std::string> warnings;
};

/// What a member has to do, the most urgent first. It settles nothing, and tells of no other member.
Work member_work(const LogView& now, Moment at, const std::string& member);

}  // namespace tuos
