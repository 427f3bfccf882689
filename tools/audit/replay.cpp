#include "tools/audit/replay.hpp"

#include "billing/cash/payout.hpp"
#include "events/bytes.hpp"
#include "events/cash_events.hpp"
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

/// The payouts or notices of each batch, by its first position.
template <class Record>
std::map<Position, std::vector<Timed<Record>>> by_batch(const std::vector<Timed<Record>>& records) {
  std::map<Position, std::vector<Timed<Record>>> batches;
  for (const Timed<Record>& each : records) batches[each.batch].push_back(each);
  return batches;
}

std::vector<std::string> replay_payout(const Snapshot& then, const std::vector<Timed<Payout>>& made) {
  std::vector<Payout> due;
  for (const PlannedPayout& plan : plan_payout(books_of(then), made.front().run, made.front().at)) {
    if (plan.payout.total().positive()) due.push_back(plan.payout);
  }
  if (std::equal(due.begin(), due.end(), made.begin(), made.end())) return {};
  return {"it does not pay what the books then gave"};
}

std::vector<std::string> replay_notices(const Snapshot& then, const Log& log,
                                        const std::vector<Timed<Notice>>& issued) {
  const std::vector<Timed<Notice>> due = notices_at(then, issued.front().at, issued.front().delivery);
  std::vector<std::string> differences;
  for (const Timed<Notice>& each : issued) {
    const Notice as_issued = read_notice(log.at(each.event));
    const auto same = [&](const Timed<Notice>& other) { return other.event == 0 && as_issued == other; };
    if (!each.discretionary && std::none_of(due.begin(), due.end(), same))
      differences.push_back(fmt::format("notice {} was not due as it was issued", each.event));
  }
  return differences;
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
  for (const RunHeader& header : only ? std::vector{now.run_header(*only)} : now.run_headers()) {
    if (!mine()) continue;
    const RunOrder& order = header.run.order;
    record(order.id.text(), order.position, replay_one(session.log(), now, order));
    ++runs;
  }
  for (const auto& [batch, made] : by_batch(now.cash().payouts)) {
    if ((!only || made.front().run == *only) && mine())
      record("payout of " + made.front().run.text(), batch - 1, replay_payout(now.at(batch - 1), made));
  }
  std::vector<Timed<Notice>> notices;
  for (const auto& entry : only ? decltype(now.cash().notices){} : now.cash().notices)
    notices.insert(notices.end(), entry.second.begin(), entry.second.end());
  for (const auto& [batch, issued] : by_batch(notices)) {
    if (mine()) record("notices", batch - 1, replay_notices(now.at(batch - 1), session.log(), issued));
  }
  const bool runs_agree = report.exit_status == 0;
  const bool with_views = mine();
  if (with_views) record("projections", now.position(), view_differences(session.log(), now.position()));

  report.add(std::move(table));
  if (report.exit_status == 0) {
    report.say(fmt::format("Replayed {} from events alone: all as issued{}.", counted(runs, "run"),
                           with_views ? ", and the projections agree" : ""));
  } else {
    report.notice = runs_agree
                        ? "The runs are as issued, but the projections are not. `tuos rebuild` restores them."
                        : "A run, payout or notice does not follow from the log. `tuos verify` checks the log itself.";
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
