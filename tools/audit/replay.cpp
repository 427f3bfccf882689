#include "tools/audit/replay.hpp"

#include <algorithm>

#include "events/bytes.hpp"
#include "events/cash_events.hpp"
#include "events/fields.hpp"
#include "projections/acts.hpp"
#include "projections/recomputed_run.hpp"
#include "projections/treasury.hpp"

namespace tuos {
namespace {

std::vector<std::string> replay_one(const Log& log, const Snapshot& now, const RunOrder& order) {
  try {
    std::vector<std::string> differences = RecomputedRun(now, order.id).differences;
    if (to_hex(log.head(order.position).root) != order.root) {
      differences.push_back(
          fmt::format("the log's root at position {} is not the one it was issued on", order.position));
    }
    return differences;
  } catch (const Discrepancy& fault) {
    return {fault.what()};
  }
}

/// Acts that were decided together, on the log before them.
struct Acts {
  std::string name;
  std::optional<RunId> run;  ///< Of a payout.
  std::vector<const Event*> events;

  Position basis() const { return events.front()->batch - 1; }
  Moment at() const { return events.front()->business_time; }
};

/// Withdrawn ones too. Acts of calculation 1 other than payouts and notices were not worked out, and are taken as
/// given.
std::vector<Acts> acts_in(const Snapshot& now) {
  std::vector<Acts> all;
  for (const Event& event : now.undated_events()) {
    const EventType type = type_of(event);
    if (!is_cash_event(type) || (type != EventType::payout && type != EventType::notice && calculation_of(event) == 1))
      continue;
    if (all.empty() || all.back().basis() != event.batch - 1) {
      Acts& acts =
          all.emplace_back(Acts{.name = type == EventType::notice ? "notices" : event.type + " of " + event.subject});
      if (type == EventType::payout) {
        acts.run = from_json<RunId>(Json::parse(event.body)["run"]);
        acts.name = "payout of " + acts.run->text();
      }
    }
    all.back().events.push_back(&event);
  }
  return all;
}

std::vector<std::string> replay_payout(const Snapshot& then, const Acts& acts) {
  CashRecords made;
  for (const Event* event : acts.events) apply_cash_event(*event, made);
  std::vector<Payout> due;
  for (const PlannedPayout& plan : payout_at(then, acts.run.value(), acts.at())) {
    if (plan.payout.total().positive()) due.push_back(plan.payout);
  }
  if (std::equal(due.begin(), due.end(), made.payouts.begin(), made.payouts.end())) return {};
  return {"it does not pay what the books then gave"};
}

std::vector<std::string> replay_notices(const Snapshot& then, const Acts& acts) {
  const std::vector<Timed<Notice>> due = notices_at(then, acts.at(), read_notice(*acts.events.front()).delivery);
  std::vector<std::string> differences;
  for (const Event* event : acts.events) {
    const Notice issued = read_notice(*event);
    const auto same = [&](const Timed<Notice>& other) { return other.event == 0 && issued == other; };
    if (!issued.discretionary && std::ranges::none_of(due, same))
      differences.push_back(fmt::format("notice {} was not due as it was issued", event->position));
  }
  return differences;
}

std::vector<std::string> replay_acts(const Snapshot& now, const Acts& acts) {
  const Event& first = *acts.events.front();
  const Snapshot then = now.at(acts.basis()).under(calculation_of(first));
  try {
    if (acts.run) return replay_payout(then, acts);
    if (type_of(first) == EventType::notice) return replay_notices(then, acts);
    const Books books = books_of(then);
    for (const Event* event : acts.events) require_allowed(books, *event);
    return {};
  } catch (const Refusal& refusal) {
    return {fmt::format("the events do not allow it: {}", refusal.what())};
  }
}

}  // namespace

Report replay_runs(const Session& session, const std::optional<RunId>& only, Share share) {
  const Snapshot now = session.snapshot();
  Report report;
  Table table{{"run"}, {"position", Cells::count}, {"result"}, {"detail"}};
  std::int64_t items = 0;
  const auto mine = [&] { return items++ % share.workers == share.worker - 1; };
  const auto record = [&](const std::string& name, Position position, const std::vector<std::string>& differences) {
    if (differences.empty()) table.add({name, std::to_string(position), "identical", ""});
    for (const std::string& each : differences) table.add({name, std::to_string(position), "different", each});
    if (!differences.empty()) report.exit_status = 3;
  };
  std::size_t runs = 0;
  std::vector<RunHeader> headers = now.run_headers();
  headers.insert(headers.end(), now.withdrawn_runs().begin(), now.withdrawn_runs().end());
  std::ranges::sort(headers, {}, &RunHeader::position);
  for (const RunHeader& header : only ? std::vector{now.run_header(*only)} : headers) {
    if (!mine()) continue;
    const RunOrder& order = header.run.order;
    if (order.given) {
      table.add({order.id.text(), std::to_string(order.position), "given", "opening history, not computed here"});
      continue;
    }
    record(order.id.text(), order.position, replay_one(session.log(), now, order));
    ++runs;
  }
  std::vector<Acts> acts = acts_in(now);
  std::ranges::stable_partition(acts, [](const Acts& each) { return each.run.has_value(); });
  for (const Acts& each : acts) {
    if ((!only || each.run == only) && mine()) record(each.name, each.basis(), replay_acts(now, each));
  }
  const bool runs_agree = report.exit_status == 0;
  const bool with_views = mine();
  if (with_views) record("projections", now.position(), view_differences(session.log(), now.position()));

  report.add(std::move(table));
  if (report.exit_status == 0) {
    report.say(fmt::format("Replayed {} from events alone: all as issued{}.", counted(runs, "run"),
                           with_views ? ", and the projections agree" : ""));
  } else {
    report.notice =
        runs_agree
            ? "The runs are as issued, but the projections are not. `tuos rebuild` restores them."
            : "A run, payout, notice or other act does not follow from the log. `tuos verify` checks the log itself.";
    report.say(report.notice);
  }
  return report;
}

Report rebuild_projections(const Session& session) {
  LogWriter writer(session.log(), session.stamp(""));
  const std::size_t rows = rebuild_views(session.log(), writer.connection());
  writer.commit();
  Report report;
  report.data = Table{{"position", Cells::count}, {"rows", Cells::count}};
  report.data.add({std::to_string(writer.base().position), std::to_string(rows)});
  report.say(fmt::format("Rebuilt tuos_views with {} from the log up to position {}.", counted(rows, "row"),
                         writer.base().position));
  return report;
}

}  // namespace tuos
