#include "tools/server/work_gauges.hpp"

#include "projections/outbox.hpp"
#include "tools/app/operations/performing.hpp"
#include "tools/app/status/survey.hpp"

namespace tuos {
namespace {

std::string gauge_heading(std::string_view name, std::string_view help) {
  return fmt::format("# HELP {0} {1}\n# TYPE {0} gauge\n", name, help);
}

std::string gauge(std::string_view name, std::string_view help, std::int64_t value) {
  return gauge_heading(name, help) + fmt::format("{} {}\n", name, value);
}

/// Every kind has a line, so that an alert sees a count go back to zero.
std::string items_by_kind(std::string_view name, std::string_view help, const Work& work) {
  std::string text = gauge_heading(name, help);
  for (const std::string_view kind : all_names<WorkKind>) {
    text += fmt::format("{}{{kind=\"{}\"}} {}\n", name, kind,
                        std::ranges::count(work, named<WorkKind>(kind).value(), &WorkItem::kind));
  }
  return text;
}

/// Empty if the market's data does not allow them.
std::string market_gauges(Session session, Position position, Moment at) {
  try {
    session.settings.at = at;
    const LogView now = session.view_at(position);
    const Call call(Arguments({}, {}, Reach::site), session, now);
    Work work = Survey(now, at, std::nullopt, obstacles_for(call)).work;
    const std::string all = items_by_kind("tuos_worklist_items", "The items on the operator's worklist.", work);
    std::erase_if(work, [&](const WorkItem& each) { return each.due >= at; });
    const Outbox outbox(now, at.date());
    return all + items_by_kind("tuos_worklist_overdue_items", "Those whose time has passed.", work) +
           gauge("tuos_mail_waiting", "The emails in the outbox.", std::ssize(outbox.waiting)) +
           gauge("tuos_mail_failed", "Those whose last try failed.",
                 std::ranges::count_if(outbox.waiting, [](const Unsent& each) { return !each.failure.empty(); }));
  } catch (const Error& error) {
    if (error.kind() == Failure::unavailable) throw;
    return "";
  }
}

}  // namespace

std::string WorkGauges::text(const Session& session, Moment at) {
  constexpr std::int64_t a_minute = 60'000'000;
  const std::lock_guard lock(mutex_);
  const std::pair wanted(session.log().size(), at.microseconds / a_minute);
  if (wanted == known_for_) return text_;
  const std::string gauges = market_gauges(session, wanted.first, at);
  text_ = gauges + gauge("tuos_worklist_up", "Whether the worklist could be worked out.", gauges.empty() ? 0 : 1);
  known_for_ = wanted;
  return text_;
}

}  // namespace tuos
