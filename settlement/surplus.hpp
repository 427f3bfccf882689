#pragma once

#include "domain/parameters.hpp"
#include "settlement/day_book.hpp"
#include "settlement/surplus_bases.hpp"

namespace tuos {

/// Flows each interval's net settlement surplus or deficit back to the accounts (Rules 3.13.12) and returns the day's
/// total of each part. The method is our assumption; docs/rules.md sets it out.
ByPart<Exact> post_surplus(const MarketDay& market, SurplusMethod method, DayBook& book);

}  // namespace tuos
