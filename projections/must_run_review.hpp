#pragma once

#include <span>

#include "domain/rulebook.hpp"
#include "events/event.hpp"
#include "settlement/must_run_list.hpp"

namespace tuos {

/// By node, from one day's events. A corrected list is published anew, which ends a contest and starts a new review.
ByName<MustRunReview> fold_must_run_reviews(std::span<const Event> events, const Rulebook& rules);

}  // namespace tuos
