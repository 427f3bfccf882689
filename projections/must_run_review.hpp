#pragma once

#include <span>

#include "domain/rulebook.hpp"
#include "events/event.hpp"

namespace tuos {

/// Where one node's must-run list for one day stands. It becomes final when the time for review has passed with no
/// contest (Rules 3.5.13.1), and is then beyond dispute (Rules 3.14.8.3).
struct MustRunReview {
  Date published;
  Date last_day;  ///< For contesting it.
  bool contested = false;
  bool upheld = false;  ///< The operator has ruled on a contest and kept the list.

  bool final_on(Date today) const { return upheld || (!contested && today > last_day); }
};

/// By node, from one day's events. A corrected list is published anew, which ends a contest and starts a new review.
ByName<MustRunReview> fold_must_run_reviews(std::span<const Event> events, const Rulebook& rules);

}  // namespace tuos
