#include "projections/must_run_review.hpp"

#include "events/in_force.hpp"

namespace tuos {

ByName<MustRunReview> fold_must_run_reviews(std::span<const Event> events, const Rulebook& rules) {
  ByName<MustRunReview> reviews;
  for_each_in_force(events, [&](EventType type, const Event& event) {
    const Date day = event.business_time.date();
    if (type == EventType::must_run)
      reviews[event.subject] = {day, day + rules.whole(Parameter::must_run_review_days, day)};
    const auto review = reviews.find(event.subject);
    if (review == reviews.end() || (type != EventType::must_run_contest && type != EventType::must_run_ruling)) return;
    review->second.contested = type == EventType::must_run_contest;
    review->second.upheld = type == EventType::must_run_ruling;
  });
  return reviews;
}

}  // namespace tuos
