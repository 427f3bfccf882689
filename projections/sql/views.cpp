#include "projections/sql/views.hpp"

#include <algorithm>
#include <set>

#include "domain/platform/threads.hpp"
#include "events/bytes.hpp"
#include "events/postgres/postgres_turn.hpp"
#include "events/reference_events.hpp"
#include "projections/view_rows.hpp"

namespace tuos {
namespace {

std::string fingerprint() { return "Tuos views " + to_hex(sha256({view_files().front().text})); }

/// A stretch of the log whose rows are few enough to hold and send at once. It never parts a run.
struct Slice {
  Position first = INT64_MIN;
  Position up_to = 0;
  std::vector<Event> leading;  ///< Its projected events, but for the statements.

  std::vector<Event> events(const Log& log) const {
    std::vector<Event> all;
    for (const Event& event : leading) {
      all.push_back(event);
      const Selection following{.after = event.position, .up_to = std::min(up_to, last_position_of(event))};
      if (following.up_to > following.after) std::ranges::move(log.read(following), std::back_inserter(all));
    }
    return all;
  }
};

/// End to end, from before the log's beginning. There is at least one.
std::vector<Slice> slices_of(const Log& log, Position up_to) {
  constexpr Position events_in_a_slice = 2000;
  std::vector<Slice> slices(1);
  Position count = 0;
  for (Event& event :
       log.read({.up_to = up_to, .undated = true, .skipped_types = type_names(types_beside_settlement)})) {
    if (!is_projected(event)) continue;
    if (count >= events_in_a_slice) {
      slices.back().up_to = event.position - 1;
      slices.push_back({.first = event.position});
      count = 0;
    }
    count += last_position_of(event) - event.position + 1;
    slices.back().leading.push_back(std::move(event));
  }
  slices.back().up_to = up_to;
  return slices;
}

/// The rows in $1 whose events the log has not voided.
std::string relation(const std::string& table) {
  return fmt::format(
      "(SELECT r.* FROM json_array_elements($1) j, json_populate_record(NULL::tuos_views.{}, j) r WHERE NOT EXISTS "
      "(SELECT FROM tuos.events WHERE key <> '' AND key = 'withdrawal ' || coalesce(j->>'header', j->>'position'))) r",
      table);
}

std::size_t insert_rows(Connection& transaction, std::span<const Event> events) {
  std::size_t count = 0;
  for (const auto& [table, rows] : view_rows(events)) {
    if (rows.items().empty()) continue;
    count +=
        transaction
            .query(
                fmt::format(
                    "WITH added AS (INSERT INTO tuos_views.{} SELECT * FROM {} RETURNING 1) SELECT count(*) FROM added",
                    table, relation(table)),
                {rows.compact()})
            .integer(0, 0);
  }
  return count;
}

void delete_voided_rows(Connection& transaction, std::span<const Event> events) {
  Parameters positions;
  for (const Event& event : events) {
    if (type_of(event) == EventType::voiding) positions.emplace_back(std::to_string(voided_position(event)));
  }
  if (positions.empty()) return;
  transaction.query(
      "DELETE FROM tuos_views.lines WHERE run IN (SELECT run FROM tuos_views.runs WHERE position = ANY ($1))",
      {array_parameter(positions)});
  for (const auto& [table, rows] : view_rows({}))
    transaction.query(fmt::format("DELETE FROM tuos_views.{} WHERE position = ANY ($1)", table),
                      {array_parameter(positions)});
}

/// The schema as one release made it. Each later one only adds tables.
struct ViewLayout {
  std::string fingerprint;
  std::vector<std::string> tables;
};

const std::vector<ViewLayout>& view_layouts() {
  static const std::vector<ViewLayout> all = [] {
    ViewLayout current{fingerprint()};
    for (const auto& [table, rows] : view_rows({})) current.tables.push_back(table);
    return std::vector<ViewLayout>{current,
                                   {"Tuos views b19480baa0ae096d7a248afc5bc03c6f194628c274e94444bf6913b9443af638",
                                    {"cash", "dispute_steps", "lines", "notices", "runs"}}};
  }();
  return all;
}

/// Null if the schema is missing, not whole, or of no release's making. A role that may not look into the schema has
/// only its comment to go by.
const ViewLayout* layout_found(Connection& connection) {
  for (const ViewLayout& layout : view_layouts()) {
    const std::string sql = fmt::format(
        "SELECT description, NOT has_schema_privilege(objoid, 'USAGE') OR to_regclass('tuos_views.{}') IS NOT NULL "
        "FROM "
        "pg_description WHERE objoid = to_regnamespace('tuos_views')::oid AND classoid = 'pg_namespace'::regclass::oid",
        joined(layout.tables, "') IS NOT NULL AND to_regclass('tuos_views."));
    const Rows found = connection.query_often(sql);
    if (found.size() == 1 && found.bytes(0, 0) == layout.fingerprint && found.integer(0, 1) != 0) return &layout;
  }
  return nullptr;
}

/// Rows as text, each with what is wrong with it.
using OddRows = std::vector<std::pair<std::string, std::string>>;

constexpr std::size_t most_odd_rows = 10;

/// A row beyond the log's end is forged; one merely beyond the last slice is not ours to judge.
OddRows odd_rows(const PostgresLog& log, const std::string& table, const Json& due, const Slice& slice, bool is_last) {
  const Rows rows = log.connect()->query(
      fmt::format(
          "WITH due AS (SELECT * FROM {}), held AS (SELECT * FROM tuos_views.{} WHERE position BETWEEN $2 AND $3{}) "
          "SELECT d::text COLLATE \"C\", 'lacks' FROM (TABLE due EXCEPT ALL TABLE held) d UNION ALL "
          "SELECT h::text, 'wrongly holds' FROM (TABLE held EXCEPT ALL TABLE due) h ORDER BY 1, 2 LIMIT {}",
          relation(table), table, is_last ? " OR position > (SELECT max(position) FROM tuos.events)" : "",
          most_odd_rows),
      {due.compact(), std::to_string(slice.first), std::to_string(slice.up_to)});
  OddRows odd;
  for (int row = 0; row < rows.size(); ++row) odd.emplace_back(rows.bytes(row, 0), rows.bytes(row, 1));
  return odd;
}

/// Needs the writer's lock. Returns the number of rows.
std::size_t fill_anew(const Log& log, Connection& transaction) {
  const std::vector<Slice> slices = slices_of(log, log_size(transaction));
  mend_view_schema(transaction, std::string(view_files().front().text));
  transaction.execute(fmt::format("COMMENT ON SCHEMA tuos_views IS '{}'", fingerprint()));
  for (const std::string& table : view_layouts().front().tables) transaction.execute("DELETE FROM tuos_views." + table);
  std::size_t rows = 0;
  for (const Slice& slice : slices) rows += insert_rows(transaction, slice.events(log));
  return rows;
}

bool views_are_current(Connection& connection) { return layout_found(connection) == &view_layouts().front(); }

class TurnWithViews : public PostgresTurn {
 public:
  using PostgresTurn::PostgresTurn;

  void put(const Event& event, const Hash& leaf, const Hash& subtree) override {
    PostgresTurn::put(event, leaf, subtree);
    if (is_projected(event)) projected_.push_back(event);
  }

  void discard() override {
    PostgresTurn::discard();
    projected_.clear();
  }

  void commit(const Head& head) override {
    delete_voided_rows(connection(), projected_);
    insert_rows(connection(), projected_);
    PostgresTurn::commit(head);
  }

 private:
  std::vector<Event> projected_;
};

}  // namespace

bool views_are_whole(Connection& connection) { return layout_found(connection) != nullptr; }

std::vector<std::string> LogWithViews::view_differences(Position up_to, unsigned threads) const {
  const ViewLayout* layout = layout_found(*connect());
  if (layout == nullptr) return {"the schema tuos_views is missing or out of date"};
  const std::vector<Slice> slices = slices_of(*this, up_to);
  const auto check = [&](std::size_t i) {
    const ByName<Json> due = view_rows(slices[i].events(*this));
    ByName<OddRows> odd;
    for (const std::string& table : layout->tables)
      odd[table] = odd_rows(*this, table, due.at(table), slices[i], i + 1 == slices.size());
    return odd;
  };
  ByName<std::multiset<OddRows::value_type>> found;
  for (const ByName<OddRows>& some : parallel_map(slices.size(), threads, check)) {
    for (const auto& [table, rows] : some) found[table].insert(rows.begin(), rows.end());
  }
  std::vector<std::string> differences;
  for (const auto& [table, rows] : found) {
    std::size_t named = 0;
    for (const auto& [row, fault] : rows) {
      if (named++ < most_odd_rows) differences.push_back(fmt::format("tuos_views.{} {} {}", table, fault, row));
    }
  }
  return differences;
}

std::unique_ptr<WritersTurn> LogWithViews::take_turn() const {
  // Asked before the lock is taken, so that other writers need not wait for it.
  const bool were_current = views_are_current(*connect());
  auto turn = std::make_unique<TurnWithViews>(*this);
  if (!were_current && !views_are_current(turn->connection())) fill_anew(*this, turn->connection());
  return turn;
}

Log::RebuiltViews LogWithViews::rebuild_views() const {
  PostgresTurn turn(*this);
  const Head unchanged{static_cast<Position>(turn.base().size()), turn.base().root()};
  const std::size_t rows = fill_anew(*this, turn.connection());
  turn.commit(unchanged);
  return {unchanged.position, rows};
}

}  // namespace tuos
