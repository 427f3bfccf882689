#include "projections/views.hpp"

#include <map>

#include "events/bytes.hpp"
#include "projections/view_rows.hpp"

namespace tuos {
namespace {

std::string fingerprint() { return "Tuos views " + to_hex(sha256({view_files().front().text})); }

std::vector<Event> projected_events(const Log& log, Position up_to) {
  std::vector<Event> events;
  for (Event& event :
       log.read({.up_to = up_to, .undated = true, .skipped_types = type_names(types_beside_settlement)})) {
    if (!is_projected(type_of(event))) continue;
    const Selection following{.after = event.position, .up_to = std::min(up_to, last_position_of(event))};
    events.push_back(std::move(event));
    if (following.up_to == following.after) continue;
    for (Event& statement : log.read(following)) events.push_back(std::move(statement));
  }
  return events;
}

std::string relation(const std::string& table) {
  return fmt::format("json_populate_recordset(NULL::tuos_views.{}, $1)", table);
}

std::size_t insert_rows(Connection& transaction, std::span<const Event> events) {
  std::size_t count = 0;
  for (const auto& [table, rows] : view_rows(events)) {
    if (rows.items().empty()) continue;
    transaction.query(fmt::format("INSERT INTO tuos_views.{} SELECT * FROM {}", table, relation(table)),
                      {rows.compact()});
    count += rows.items().size();
  }
  return count;
}

}  // namespace

bool views_are_current(Connection& connection) {
  Parameters tables;
  for (const auto& [table, rows] : view_rows({})) tables.emplace_back(table);
  const Rows found = connection.query(
      "SELECT count(*) FROM pg_namespace n JOIN pg_class c ON c.relnamespace = n.oid WHERE nspname = 'tuos_views' "
      "AND relname = ANY ($1) AND obj_description(n.oid, 'pg_namespace') = $2",
      {array_parameter(tables), fingerprint()});
  return found.integer(0, 0) == static_cast<std::int64_t>(tables.size());
}

std::size_t rebuild_views(const Log& log, Connection& transaction) {
  const std::vector<Event> events = projected_events(log, log_size(transaction));
  transaction.execute(std::string(view_files().front().text));
  transaction.execute(fmt::format("COMMENT ON SCHEMA tuos_views IS '{}'", fingerprint()));
  return insert_rows(transaction, events);
}

std::vector<std::string> view_differences(const Log& log, Position up_to) {
  const auto connection = log.connect();
  if (!views_are_current(*connection)) return {"the schema tuos_views is missing or out of date"};
  std::vector<std::string> differences;
  for (const auto& [table, rows] : view_rows(projected_events(log, up_to))) {
    // A row beyond the log's end is forged; one merely beyond `up_to` is not ours to judge.
    const Rows odd = connection->query(
        fmt::format("WITH due AS (SELECT * FROM {}), held AS (SELECT * FROM tuos_views.{} WHERE position <= $2 OR "
                    "position > (SELECT max(position) FROM tuos.events)) "
                    "SELECT 'lacks', d::text FROM (TABLE due EXCEPT ALL TABLE held) d UNION ALL "
                    "SELECT 'wrongly holds', h::text FROM (TABLE held EXCEPT ALL TABLE due) h ORDER BY 2, 1 LIMIT 10",
                    relation(table), table),
        {rows.compact(), std::to_string(up_to)});
    for (int row = 0; row < odd.size(); ++row) {
      differences.push_back(fmt::format("tuos_views.{} {} {}", table, odd.bytes(row, 0), odd.bytes(row, 1)));
    }
  }
  return differences;
}

Transaction::Transaction(const Log& log, Stamp stamp) : writer_(log, std::move(stamp)) {
  if (!views_are_current(writer_.connection())) rebuild_views(log, writer_.connection());
}

LogWriter::Outcome Transaction::append(Event& event) {
  const LogWriter::Outcome outcome = writer_.append(event);
  if (outcome == LogWriter::Outcome::added && is_projected(type_of(event))) projected_.push_back(event);
  return outcome;
}

void Transaction::restore(const Event& event) {
  writer_.restore(event);
  if (is_projected(type_of(event))) projected_.push_back(event);
}

void Transaction::commit() {
  insert_rows(writer_.connection(), projected_);
  writer_.commit();
}

}  // namespace tuos
