#include "tools/app/trading/must_run.hpp"

#include "events/trading_events.hpp"
#include "projections/must_run_review.hpp"
#include "projections/series_fold.hpp"
#include "tools/app/gate/unit_of_work.hpp"

namespace tuos {
namespace {

std::vector<Event> review_events(const LogView& view, Date day) {
  return view.day_events(day, {EventType::must_run, EventType::must_run_contest, EventType::must_run_ruling});
}

SlotSet listed_slots(const SeriesSet& lists, const std::string& node) {
  SlotSet slots;
  for (const auto member : group_in(lists, {node})) slots |= member->second.slots;
  return slots;
}

}  // namespace

SlotSet must_run_slots(const LogView& view, const std::string& node, Date day) {
  return listed_slots(fold_series(*series_shape(EventType::must_run), review_events(view, day)), node);
}

SlotSet must_run_slots_of_others(const LogView& view, const std::string& node, Date day) {
  SlotSet slots;
  for (const auto& [labels, series] : fold_series(*series_shape(EventType::must_run), review_events(view, day))) {
    if (labels.front() != node) slots |= series.slots;
  }
  return slots;
}

SlotSet instructed_slots(const LogView& view, const std::string& node, Date day) {
  return listed_slots(
      fold_series(*series_shape(EventType::instructions), view.day_events(day, {EventType::instructions})), node);
}

Report list_must_run(const LogView& view, const std::vector<Date>& days, Date today) {
  Table table{{"day"}, {"node"}, {"intervals", Cells::count}, {"published"}, {"review_ends"}, {"state"}};
  for (const Date day : days) {
    const std::vector<Event> events = review_events(view, day);
    const SeriesSet lists = fold_series(*series_shape(EventType::must_run), events);
    for (const auto& [node, review] : fold_must_run_reviews(events, view.reference().rules)) {
      table.add({day.text(), node, std::to_string(listed_slots(lists, node).count()), review.published.text(),
                 review.last_day.text(),
                 review.contested         ? "contested"
                 : review.final_on(today) ? "final"
                                          : "in review"});
    }
  }
  Report report;
  if (table.empty()) report.say("No unit is listed as must-run.");
  report.add(std::move(table));
  return report;
}

Report review_must_run(const Session& session, EventType step, const std::string& node, Date day,
                       const std::string& reason) {
  const Date today = session.settings.at.date();
  const bool contesting = step == EventType::must_run_contest;
  bool repeated = false;
  {
    UnitOfWork work(session, reason);
    const auto reviews = fold_must_run_reviews(review_events(work.before, day), work.before.reference().rules);
    const MustRunReview* review = find_in(reviews, node);
    if (review == nullptr)
      throw Refusal("{} is not on the must-run list of {}; see `tuos must-run list`", printable(node), day.text());
    if (contesting && review->final_on(today)) {
      throw Refusal(
          "the list of {} for {} is final and beyond dispute; its review ended {} (WESM Rules 3.5.13.1, 3.14.8.3)",
          node, day.text(), review->last_day.text());
    }
    if (!contesting && !review->contested && !review->upheld)
      throw Refusal("nobody has contested the list of {} for {}", node, day.text());
    repeated = contesting == review->contested;
    if (!repeated) work.append(review_event(step, node, day));
    work.commit();
  }
  Report report = list_must_run(session.view(), {day}, today);
  report.data = report.data.view({"day", "node", "intervals", "published", "review_ends", "state"}, "node", node);
  if (repeated)
    report.announce(fmt::format("That list is already {}; nothing was recorded.", contesting ? "contested" : "upheld"));
  return report;
}

}  // namespace tuos
