#include "events/postgres/postgres_log.hpp"

#include <deque>
#include <set>

#include "events/bytes.hpp"
#include "events/postgres/event_rows.hpp"
#include "events/postgres/postgres_turn.hpp"
#include "events/postgres/writers_lock.hpp"

namespace tuos {
namespace {

[[noreturn]] void refuse_missing(std::uint64_t position) {
  throw Discrepancy("event {} is missing from the log; run {}", position, advice(Op::verify));
}

/// A few events, which an index finds by something other than their position.
bool is_lookup(const Selection& selection) {
  return !selection.keys.empty() || ((selection.subject || !selection.subjects.empty()) && !selection.types.empty());
}

/// Types stand in the query's text, so that a plan that is kept can use a partial index.
std::string type_list(const std::vector<std::string>& types) {
  std::vector<std::string> quoted;
  for (const std::string& type : types) {
    const bool harmless = type.find_first_not_of("abcdefghijklmnopqrstuvwxyz-") == std::string::npos;
    quoted.push_back(harmless ? "'" + type + "'" : "convert_from(decode('" + to_hex(type) + "', 'hex'), 'UTF8')");
  }
  return joined(quoted);
}

/// Whether its conditions hold nothing but numbers, days and types, which can stand in the query's text.
bool needs_no_parameters(const Selection& selection) {
  return selection.keys.empty() && selection.actors.empty() && !selection.subject && selection.subjects.empty() &&
         selection.mentioning.empty() && !selection.source;
}

/// Without `parameters`, the selection must need none.
std::string where_clause(const Selection& selection, Parameters* parameters) {
  std::vector<std::string> conditions;
  const auto require = [&](std::string_view before, const std::string& value, std::string_view after = "") {
    if (parameters != nullptr) parameters->emplace_back(value);
    const std::string given = parameters != nullptr ? fmt::format("${}", parameters->size()) : "'" + value + "'";
    conditions.push_back(fmt::format("{}{}{}", before, given, after));
  };
  const std::string position = is_lookup(selection) || selection.period ? "position + 0" : "position";
  require(position + " > ", std::to_string(selection.after));
  require(position + " <= ", std::to_string(selection.up_to));
  if (selection.days && selection.days->from == selection.days->to) {
    require("trading_day = ", selection.days->from.text());
  } else if (selection.days) {
    require("trading_day >= ", selection.days->from.text());
    require("trading_day <= ", selection.days->to.text());
  }
  if (selection.undated) conditions.emplace_back("trading_day IS NULL AND type <> 'statement'");
  if (!selection.types.empty()) conditions.push_back("type IN (" + type_list(selection.types) + ")");
  if (!selection.skipped_types.empty())
    conditions.push_back("type NOT IN (" + type_list(selection.skipped_types) + ")");
  if (!selection.keys.empty())
    require("key <> '' AND key = ANY ((SELECT ", array_parameter({selection.keys.begin(), selection.keys.end()}),
            "::text[])::text[])");
  if (!selection.actors.empty())
    require("actor = ANY (", array_parameter({selection.actors.begin(), selection.actors.end()}), "::text[])");
  if (selection.recorded_from) require("recorded_time >= ", selection.recorded_from->precise_text());
  if (selection.recorded_before) require("recorded_time < ", selection.recorded_before->precise_text());
  if (selection.backdated) {
    conditions.emplace_back(
        "(business_time AT TIME ZONE INTERVAL '8 hours')::date < (recorded_time AT TIME ZONE INTERVAL '8 "
        "hours')::date");
  }
  if (selection.import_starts) conditions.emplace_back("position = batch AND source_name <> ''");
  if (selection.subject) require("subject = ", *selection.subject);
  if (!selection.subjects.empty())
    require("subject = ANY ((SELECT ", array_parameter({selection.subjects.begin(), selection.subjects.end()}),
            "::text[])::text[])");
  if (selection.period) require(R"(left(split_part(body, '"period":"', 2), 7) = )", selection.period->text());
  if (!selection.mentioning.empty()) require("strpos(body, ", selection.mentioning, ") > 0");
  if (selection.source) require("source_sha256 = ", "\\x" + to_hex(*selection.source));
  if (selection.batch) require("batch = ", std::to_string(*selection.batch));
  return joined(conditions, " AND ");
}

/// Each row holds its leaf and the largest subtree that ends there. Any other subtree is the right half of a larger
/// one, and is put together from those.
Hash stored_subtree(Connection& connection, std::uint64_t end, std::uint64_t size) {
  if (size > 1 && size < largest_subtree(end)) {
    return hash_children(stored_subtree(connection, end - size / 2, size / 2),
                         stored_subtree(connection, end, size / 2));
  }
  const Rows rows =
      connection.query("SELECT leaf_hash, subtree_hash FROM tuos.events WHERE position = $1", {std::to_string(end)});
  if (rows.size() != 1) refuse_missing(end);
  return Hash(rows.bytes(0, size == 1 ? 0 : 1));
}

/// The rows hold a position and its subtree's hash.
Frontier frontier_in(const Rows& rows, Position position) {
  return {static_cast<std::uint64_t>(position), [&](std::uint64_t end, std::uint64_t /*size*/) {
            for (int row = 0; row < rows.size(); ++row) {
              if (rows.integer(row, 0) == static_cast<Position>(end)) return Hash(rows.bytes(row, 1));
            }
            refuse_missing(end);
          }};
}

std::string query_for(const Selection& selection, Parameters* parameters) {
  return fmt::format("SELECT {} FROM tuos.events WHERE {}", event_columns(!selection.without_blocks),
                     where_clause(selection, parameters));
}

bool is_as_hashed(const StoredEvent& stored, const Selection& selection) {
  return stored.well_formed && (selection.without_blocks || leaf_hash(stored.event) == stored.leaf_hash);
}

[[noreturn]] void refuse_changed(Position position) {
  throw Discrepancy("event {} does not match its hash, so the log was changed; run {}", position, advice(Op::verify));
}

/// An event is costly to move, so each is moved once.
std::vector<Event> in_order_of_position(std::deque<Event>& events) {
  std::vector<std::pair<Position, Event*>> places;
  places.reserve(events.size());
  for (Event& event : events) places.emplace_back(event.position, &event);
  std::ranges::stable_sort(places, {}, &std::pair<Position, Event*>::first);
  std::vector<Event> sorted;
  sorted.reserve(places.size());
  for (const auto& place : places) sorted.push_back(std::move(*place.second));
  return sorted;
}

/// A standby cancels a query that holds up its recovery. Ours give the same rows whenever they are asked.
void again_if_cancelled(const std::function<void()>& read) {
  constexpr int most_tries = 20;
  for (int tries = 1;; ++tries) {
    try {
      return read();
    } catch (const DatabaseError& error) {
      if (error.sql_state() != "40001" || tries == most_tries) throw;
    }
  }
}

}  // namespace

Position log_size(Connection& connection) {
  return connection.query_often("SELECT coalesce(max(position), 0) FROM tuos.events").integer(0, 0);
}

Frontier read_frontier(Connection& connection, Position position) {
  // Behind a subquery the ends cannot tempt the server to plan anew each time.
  Parameters ends;
  for (std::uint64_t end = position; end > 0; end -= largest_subtree(end)) ends.emplace_back(std::to_string(end));
  const Rows rows = connection.query_often(
      "SELECT position, subtree_hash FROM tuos.events WHERE position = ANY ((SELECT $1::bigint[])::bigint[])",
      {array_parameter(ends)});
  return frontier_in(rows, position);
}

Frontier read_last_frontier(Connection& connection) {
  // A subtree ends at each number that the size gives when some of its low bits are cleared.
  const Rows rows = connection.query_often(
      "SELECT position, subtree_hash FROM tuos.events WHERE position = ANY (ARRAY(SELECT size >> low << low FROM "
      "(SELECT max(position) FROM tuos.events OFFSET 0) AS log (size), generate_series(0, 62) AS low WHERE size >> low "
      "& 1 = 1))");
  Position size = 0;
  for (int row = 0; row < rows.size(); ++row) size = std::max(size, rows.integer(row, 0));
  return frontier_in(rows, size);
}

std::shared_ptr<Connection> PostgresLog::connect() const {
  std::shared_ptr<Pooled> pooled;
  std::unique_lock lock(mutex_);
  constexpr std::size_t most_spare = 256;
  spare_.reserve(most_spare);
  const Position needed = largest_size_;
  for (; !pooled && !spare_.empty(); spare_.pop_back()) {
    if (spare_.back()->connection.idle()) pooled = spare_.back();
  }
  lock.unlock();
  if (!pooled) pooled = std::make_shared<Pooled>(Pooled{reconnect()});
  // A primary that has once been seen not to lag cannot begin to.
  const bool leads = server_ == Server::primary && !pooled->connection.pooled() && pooled->reached > 0;
  if (!leads && pooled->reached < needed) {
    pooled->reached = log_size(pooled->connection);
    if (pooled->reached < needed) {
      throw Unavailable(
          "one connection found the log at position {} and another only at {}: a standby lags. Repeat the command, or "
          "name one server.",
          needed, pooled->reached);
    }
  }
  return {&pooled->connection, [this, pooled](Connection* used) {
            const std::lock_guard returning(mutex_);
            // It must not allocate, since it also runs when memory has run out.
            if (used->idle() && spare_.size() < spare_.capacity()) spare_.push_back(pooled);
          }};
}

std::unique_ptr<WritersTurn> PostgresLog::take_turn() const { return std::make_unique<PostgresTurn>(*this); }

void PostgresLog::in_ranges(const std::string& columns, Position up_to,
                            const std::function<void(const Rows&)>& visit) const {
  constexpr Position length = 2000;
  const std::string sql =
      fmt::format("SELECT {} FROM tuos.events WHERE position >= $1 AND position <= $2 ORDER BY position", columns);
  for (Position after = 0; after < up_to; after += length) {
    std::size_t visited = 0;
    again_if_cancelled([&] {
      std::size_t seen = 0;
      connect()->stream(
          sql, {std::to_string(after == 0 ? INT64_MIN : after + 1), std::to_string(std::min(after + length, up_to))},
          [&](const Rows& row) {
            if (seen++ < visited) return;
            ++visited;
            visit(row);
          });
    });
  }
}

Position PostgresLog::size() const {
  const Position size = log_size(*connect());
  const std::lock_guard lock(mutex_);
  largest_size_ = std::max(largest_size_, size);
  return size;
}

Head PostgresLog::head(Position position) const { return {position, read_frontier(*connect(), position).root()}; }

std::string PostgresLog::identity() const {
  const Rows rows = connect()->query(
      "SELECT system_identifier || '/' || oid FROM pg_control_system(), pg_database WHERE datname = "
      "current_database()");
  return std::string(rows.bytes(0, 0));
}

// A lock that lasts for a transaction works behind a pooler too.
std::shared_ptr<void> PostgresLog::sole_use(const std::string& task) const {
  const auto connection = std::make_shared<Connection>(reconnect());
  const auto writer = connection->pooled() ? connect() : nullptr;
  const auto reader = connection->pooled() ? connect() : nullptr;
  connection->begin();
  const Rows rows =
      connection->query("SELECT pg_try_advisory_xact_lock(1953853300, hashtext($1))::int::bigint", {task});
  if (rows.integer(0, 0) != 1) return nullptr;
  // The task must not begin unless the pool can also serve the writer that records it.
  if (connection->pooled()) {
    require_further_connection(*writer, lock_wait);
    writer->begin();
    require_further_connection(*reader, lock_wait);
    writer->commit();
  }
  return connection;
}

Log::Stretch PostgresLog::stretch(Position first, Position last) const {
  const Rows rows = connect()->query_often(
      "SELECT (SELECT leaf_hash FROM tuos.events WHERE position = $1), (SELECT leaf_hash FROM tuos.events WHERE "
      "position = $2), (SELECT position FROM tuos.events WHERE trading_day IS NULL AND type <> 'statement' AND "
      "position > (SELECT $1) AND position <= (SELECT $2) ORDER BY position LIMIT 1)",
      {std::to_string(first), std::to_string(last)});
  return {Hash(rows.bytes(0, 0)), Hash(rows.bytes(0, 1)), !rows.null(0, 2)};
}

SubtreeHashes PostgresLog::subtrees() const {
  return [this](std::uint64_t end, std::uint64_t size) { return stored_subtree(*connect(), end, size); };
}

WholeTree PostgresLog::whole_tree(Position up_to) const {
  WholeTree tree;
  Position expected = 1;
  in_ranges("position, leaf_hash", up_to, [&](const Rows& row) {
    if (row.integer(0, 0) != expected) refuse_missing(expected);
    tree.append(Hash(row.bytes(0, 1)));
    ++expected;
  });
  if (expected <= up_to) refuse_missing(expected);
  return tree;
}

std::map<Date, Position> PostgresLog::trading_days(Position up_to) const {
  // One probe of the index for each day.
  const auto last_before = [](const char* day) {
    return fmt::format(
        "(SELECT trading_day, position FROM tuos.events WHERE trading_day < {} AND position + 0 <= $1 ORDER BY "
        "trading_day DESC, position DESC LIMIT 1)",
        day);
  };
  const Rows rows = connect()->query(
      fmt::format("WITH RECURSIVE days AS ({} UNION ALL SELECT e.* FROM days, LATERAL {} e) SELECT trading_day - DATE "
                  "'1970-01-01', position FROM days",
                  last_before("'infinity'"), last_before("days.trading_day")),
      {std::to_string(up_to)});
  std::map<Date, Position> found;
  for (int row = 0; row < rows.size(); ++row)
    found[{static_cast<std::int32_t>(rows.integer(row, 0))}] = rows.integer(row, 1);
  return found;
}

std::vector<Event> PostgresLog::read(const Selection& selection) const {
  // A server asks these for every request, and planning would take longer than answering.
  const bool often = is_lookup(selection) || (selection.undated && selection.up_to - selection.after < 100);
  std::deque<Event> events;
  std::set<Position> changed;
  // Rows are checked while the server sends more.
  const auto take = [&](StoredEvent stored) {
    if (!is_as_hashed(stored, selection)) changed.insert(stored.event.position);
    events.push_back(std::move(stored.event));
  };
  again_if_cancelled([&] {
    events.clear();
    changed.clear();
    const auto connection = connect();
    if (!often && needs_no_parameters(selection))
      return connection->copy_out(query_for(selection, nullptr),
                                  [&](std::string_view row) { take(read_event_row(row)); });
    Parameters parameters;
    const std::string sql = query_for(selection, &parameters);
    const Rows rows = often ? connection->query_often(sql, parameters) : connection->query(sql, parameters);
    for (int row = 0; row < rows.size(); ++row) take(read_event_row(rows, row));
  });
  if (!changed.empty()) refuse_changed(*changed.begin());
  // They come in any order, because ORDER BY would tempt the planner to walk the whole primary key.
  return in_order_of_position(events);
}

void PostgresLog::scan_some(const Selection& selection, const std::function<void(Event&)>& visit, std::int64_t limit,
                            bool newest_first) const {
  Parameters parameters;
  const std::string sql = query_for(selection, &parameters) + " ORDER BY position" + (newest_first ? " DESC" : "") +
                          (limit < INT64_MAX ? fmt::format(" LIMIT {}", limit) : "");
  const auto take = [&](const Rows& rows) {
    for (int row = 0; row < rows.size(); ++row) {
      StoredEvent stored = read_event_row(rows, row);
      if (!is_as_hashed(stored, selection)) refuse_changed(stored.event.position);
      visit(stored.event);
    }
  };
  const auto connection = connect();
  // `visit` may read too, and a pooler may have no further connection for that.
  if (connection->pooled()) return take(connection->query(sql, parameters));
  connection->stream(sql, parameters, take);
}

void PostgresLog::scan_stored(Position up_to, const std::function<void(StoredEvent&)>& visit) const {
  in_ranges(event_columns(), up_to, [&](const Rows& row) {
    StoredEvent stored = read_event_row(row, 0);
    visit(stored);
  });
}

}  // namespace tuos
