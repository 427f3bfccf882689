#include "tools/use_cases/data/withdrawal.hpp"

#include <set>

#include "events/reference_events.hpp"
#include "projections/must_run_review.hpp"
#include "tools/use_cases/data/log_listing.hpp"

namespace tuos {
namespace {

/// A zip's name stands for all its members, and a path for its last part.
bool comes_from(const Event& event, const std::string& file) {
  const std::string name = "/" + event.source.name + "/";
  return name.find("/" + file + "/") != std::string::npos ||
         name.starts_with("/" + file.substr(file.rfind('/') + 1) + "/");
}

std::vector<Event> find_targets(const Log& log, const WithdrawalRequest& request) {
  std::vector<Event> targets;
  for (const Position position : std::set(request.events.begin(), request.events.end()))
    targets.push_back(log.at(position));
  if (!request.events.empty()) return targets;

  std::set<std::string> batches;
  const Selection selection{.after = request.batch.value_or(1) - 1, .batch = request.batch, .without_blocks = true};
  log.scan(selection, [&](Event& event) {
    if (!request.file.empty() && !comes_from(event, request.file)) return;
    batches.insert(std::to_string(event.batch));
    targets.push_back(std::move(event));
  });
  if (targets.empty()) throw Refusal("no event matches; `tuos log list` shows each event's batch and source");
  if (batches.size() > 1) {
    throw Refusal("files named {} were loaded in the batches {}; choose one with --batch", printable(request.file),
                  joined(batches));
  }
  return targets;
}

void require_open_list(const Snapshot& now, const Event& list, Date today) {
  const auto events = now.day_events(list.trading_day.value(),
                                     {EventType::must_run, EventType::must_run_contest, EventType::must_run_ruling});
  const auto reviews = fold_must_run_reviews(events, now.reference().rules);
  const MustRunReview* review = find_in(reviews, list.subject);
  if (review == nullptr || !review->final_on(today)) return;
  throw Refusal("event {} is the must-run list of {}, which is final and cannot be withdrawn (WESM Rules 3.14.8.3)",
                list.position, list.subject);
}

}  // namespace

Report withdraw_events(const Session& session, const WithdrawalRequest& request) {
  Writing writing(session, request.reason);
  const std::vector<Event> targets = find_targets(session.log(), request);
  const Snapshot& now = writing.before;
  for (const Event& target : targets) {
    const auto& moves = now.cash().moves;
    const auto moves_it = [&](const SecurityMove& move) { return move.security == target.subject; };
    if (type_of(target) == EventType::payment ||
        (type_of(target) == EventType::security && std::any_of(moves.begin(), moves.end(), moves_it))) {
      throw Refusal(
          "event {} has moved money and cannot be withdrawn; see `tuos payment reverse` and `tuos security refund`",
          target.position);
    }
    if (type_of(target) == EventType::must_run) require_open_list(now, target, session.settings.at.date());
    if (!target.source.name.empty() || type_of(target) == EventType::readings) continue;
    throw Refusal(
        "event {} is a {}, not imported or substituted data, and cannot be withdrawn. A run is corrected by an "
        "adjustment, "
        "and withdrawn data comes back by importing it again.",
        target.position, target.type);
  }
  Report report;
  report.data = event_table(targets);
  if (request.dry_run) {
    report.show(report.data.view({"position", "type", "subject", "trading_day", "source"}));
    report.say(fmt::format("Dry run: nothing was recorded. This would withdraw {}.", counted(targets.size(), "event")));
    return report;
  }
  Transaction& transaction = writing.transaction;
  std::size_t added = 0;
  for (const Event& target : targets) {
    added += transaction.append(withdrawal_of(target)) == LogWriter::Outcome::added ? 1 : 0;
  }
  transaction.commit();
  report.say(fmt::format("Withdrew {}; {} had been withdrawn before. `tuos status` shows what that changes.",
                         counted(added, "event"), targets.size() - added));
  return report;
}

}  // namespace tuos
