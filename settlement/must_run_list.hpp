#pragma once

#include "domain/errors.hpp"
#include "domain/moment.hpp"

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

/// A list can be contested until it is final, and only one that was contested can be ruled on.
inline void require_reviewable(const MustRunReview& review, bool contesting, const std::string& node, Date day,
                               Date today) {
  if (contesting && review.final_on(today)) {
    throw Refusal(
        "the list of {} for {} is final and beyond dispute; its review ended {} (WESM Rules 3.5.13.1, 3.14.8.3)", node,
        day.text(), review.last_day.text());
  }
  if (!contesting && !review.contested && !review.upheld)
    throw Refusal("nobody has contested the list of {} for {}", node, day.text());
}

}  // namespace tuos
