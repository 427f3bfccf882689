#include "tools/app/trading/must_run.hpp"

#include "events/trading_events.hpp"
#include "projections/must_run_review.hpp"
#include "projections/series_fold.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/unit_of_work.hpp"

namespace tuos {
namespace {

ByName<MustRunReview> reviews_on(const LogView& view, Date day) {
  return fold_must_run_reviews(
      view.day_events(day, {EventType::must_run, EventType::must_run_contest, EventType::must_run_ruling}),
      view.reference().rules);
}

}  // namespace

ByName<SlotSet> slots_by_node(const LogView& view, EventType type, Date day) {
  ByName<SlotSet> slots;
  for (const auto& [labels, series] : fold_series(*series_shape(type), view.day_events(day, {type})))
    slots[labels.front()] |= series.slots;
  return slots;
}

Report list_must_run(const LogView& view, const std::vector<Date>& days, Date today) {
  Table table{{"day"}, {"node"}, {"intervals", Cells::count}, {"published"}, {"review_ends"}, {"state"}};
  for (const Date day : days) {
    const ByName<SlotSet> listed = slots_by_node(view, EventType::must_run, day);
    for (const auto& [node, review] : reviews_on(view, day)) {
      table.add({day.text(), node, std::to_string(value_in(listed, node).count()), review.published.text(),
                 review.last_day.text(),
                 review.contested         ? "contested"
                 : review.final_on(today) ? "final"
                                          : "in review"});
    }
  }
  return listing(std::move(table), "No unit is listed as must-run.", answer_at(today.text()));
}

Report review_must_run(const Session& session, EventType step, const std::string& node, Date day,
                       const std::string& reason) {
  const Date today = session.settings.at.date();
  const bool contesting = step == EventType::must_run_contest;
  UnitOfWork work(session, reason);
  const ByName<MustRunReview> reviews = reviews_on(work.before, day);
  const MustRunReview* review = find_in(reviews, node);
  if (review == nullptr) {
    throw Refusal("{} is not on the must-run list of {}; see {}", printable(node), day.text(),
                  advice(Op::must_run_list, {{"period", Period::containing(day).text()}}));
  }
  require_reviewable(*review, contesting, node, day, today);
  const bool repeated = contesting == review->contested;
  if (!repeated) work.append(review_event(step, node, day));
  work.commit();
  Report report = list_must_run(session.view_at(work.last()), {day}, today);
  report.data = report.data.view({"day", "node", "intervals", "published", "review_ends", "state"}, "node", node);
  if (repeated)
    report.announce(fmt::format("That list is already {}; nothing was recorded.", contesting ? "contested" : "upheld"));
  return report;
}

}  // namespace tuos
