#pragma once

#include <string>
#include <vector>

#include "billing/cash/books.hpp"

namespace tuos {

/// The security that a member must keep up, with how it was found.
struct MaximumExposure {
  Money amount;
  std::string basis;  ///< Empty if there is nothing to assess it on.
  struct Counted {
    Period period;
    Money payable;
    std::string note;  ///< Which period it replaces, and why.
  };
  std::vector<Counted> periods;
  std::string working;
};

/// For a calendar year: the mean amount payable over April to September of the year before, times 35/30 (Rules,
/// glossary; 3.15.4.1). The two markets are not netted. A period that is disputed, in the member's favour or half under
/// force majeure is replaced by the latest earlier one with as many days. A projection stands in for a new member and
/// overrides in its own year. A member whose exemption was cancelled is assessed on its last negative amounts. What
/// happened after `until` is left out.
MaximumExposure maximum_exposure(const Books& books, const std::string& member, int year, Moment until = never);

/// Whether the last of the periods that the year is assessed on has its final.
bool can_assess(const Books& books, int year, Moment until = never);

/// What a member must hold at a time: the greater of that year's and any assessed next year's maximum exposure.
Money required_security(const Books& books, const std::string& member, Moment at, Moment until = never);

}  // namespace tuos
