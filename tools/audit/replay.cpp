#include "tools/audit/replay.hpp"

#include "events/bytes.hpp"
#include "projections/recomputed_run.hpp"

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

}  // namespace

Report replay_runs(const Session& session, const std::optional<RunId>& only) {
  const Snapshot now = session.snapshot();
  Report report;
  Table table{{"run"}, {"position", Cells::count}, {"result"}, {"detail"}};
  const auto record = [&](const std::string& name, Position position, const std::vector<std::string>& differences) {
    if (differences.empty()) table.add({name, std::to_string(position), "identical", ""});
    for (const std::string& each : differences) table.add({name, std::to_string(position), "different", each});
    if (!differences.empty()) report.exit_status = 3;
  };
  const std::vector<RunHeader> headers = only ? std::vector{now.run_header(*only)} : now.run_headers();
  for (const RunHeader& header : headers) {
    const RunOrder& order = header.run.order;
    record(order.id.text(), order.position, replay_one(session.log(), now, order));
  }
  const bool runs_agree = report.exit_status == 0;
  record("projections", now.position(), view_differences(session.log(), now.position()));

  report.add(std::move(table));
  if (report.exit_status == 0) {
    report.say(fmt::format("Replayed {} from events alone: all as issued, and the projections agree.",
                           counted(headers.size(), "run")));
  } else {
    report.notice = runs_agree ? "The runs are as issued, but the projections are not. `tuos rebuild` restores them."
                               : "A run does not follow from the log. `tuos verify` checks the log itself.";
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
