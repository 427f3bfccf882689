#pragma once

#include <set>
#include <vector>

#include "settlement/day_book.hpp"

// What becomes of amounts that were held.

namespace tuos {

/// A release or a cancellation, and one of the periods that its order covers.
struct ReleaseFrom {
  const Recorded<Release>* release = nullptr;
  const Recorded<RegulatorOrder>* order = nullptr;
  Period held;
};

/// Those with an instalment in this period and market, in order of id.
std::vector<ReleaseFrom> releases_due(Cycle cycle, const Orders& orders);
/// The periods whose statements they rest on.
std::set<Period> periods_released_in(Cycle cycle, const Orders& orders);
/// What they do to each of those.
std::vector<ReleasedPart> parts_released_in(Cycle cycle, const Orders& orders, const HeldIn& held_in);

/// The percentage of its order that the releases and cancellations before it take, in order of period and then of id.
Percent gone_before(const Release& release, const Orders& orders);
const Rule& rule_of(ReleaseAction action);

}  // namespace tuos
