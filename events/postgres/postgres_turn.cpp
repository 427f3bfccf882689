#include "events/postgres/postgres_turn.hpp"

#include <utility>

#include "events/postgres/event_rows.hpp"
#include "events/postgres/writers_lock.hpp"

namespace tuos {

PostgresTurn::PostgresTurn(const PostgresLog& log) : log_(log), connection_(log.connect()) {
  const auto reader = connection_->pooled() ? log.connect() : nullptr;
  begin_as_only_writer(*connection_, log.lock_wait);
  if (reader) require_further_connection(*reader, log.lock_wait);
  base_ = read_last_frontier(*connection_);
}

std::optional<Event> PostgresTurn::keyed(const std::string& key) {
  const Rows rows = connection().query(
      fmt::format("SELECT {} FROM tuos.events WHERE key = $1 AND key <> ''", event_columns()), {key});
  return rows.size() == 0 ? std::nullopt : std::optional(read_event_row(rows, 0).event);
}

void PostgresTurn::begin_copy() {
  connection_->begin_copy(fmt::format("COPY tuos.events ({}) FROM STDIN (FORMAT binary)", event_columns()));
  pending_.insert(0, copy_header);
  copying_ = true;
}

void PostgresTurn::put(const Event& event, const Hash& leaf, const Hash& subtree) {
  constexpr std::size_t chunk = std::size_t{64} * 1024;
  // The check for gaps reads a statement's rows again, and the server holds only the last 16 MB of a COPY in memory.
  constexpr std::size_t most_rows = 5000;
  if (!copying_ && !pending_.empty()) begin_copy();
  put_event_row(pending_, event, leaf, subtree);
  if (++rows_in_statement_ == most_rows) return static_cast<void>(connection());
  if (pending_.size() < chunk) return;
  if (!copying_) begin_copy();
  connection_->copy(pending_);
  pending_.clear();
}

Connection& PostgresTurn::connection() {
  rows_in_statement_ = 0;
  if (copying_) {
    copying_ = false;
    connection_->copy(std::exchange(pending_, {}).append(copy_trailer));
    connection_->end_copy();
  } else if (!pending_.empty()) {
    // For a lone event, COPY takes longer to set up than to do.
    static const std::string insert = fmt::format(
        "INSERT INTO tuos.events ({}) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, "
        "$17)",
        event_columns());
    connection_->insert_often(insert, std::exchange(pending_, {}));
  }
  return *connection_;
}

void PostgresTurn::mark() { connection().execute("SAVEPOINT marked"); }

void PostgresTurn::discard() { connection().execute("ROLLBACK TO SAVEPOINT marked"); }

std::string PostgresTurn::login() {
  const Rows rows = connection().query_often(
      "SELECT rolname::text FROM pg_roles r WHERE rolname = session_user AND NOT rolsuper AND r.oid <> (SELECT datdba "
      "FROM pg_database WHERE datname = current_database()) AND r.oid <> (SELECT relowner FROM pg_class WHERE oid = "
      "'tuos.events'::regclass)");
  return rows.size() == 0 ? "" : std::string(rows.bytes(0, 0));
}

/// The writer's lock is free only once the transaction in doubt has ended, one way or the other.
bool PostgresTurn::has_landed(const Head& head) const {
  Connection again = log_.reconnect();
  begin_as_only_writer(again, log_.lock_wait);
  if (log_size(again) < head.position || read_frontier(again, head.position).root() != head.root) return false;
  commit_durably(again, log_.lock_wait);
  return true;
}

void PostgresTurn::commit(const Head& head) {
  Connection& transaction = connection();
  const bool appended = head.position > static_cast<Position>(base_.size());
  try {
    commit_durably(transaction, log_.lock_wait, appended);
  } catch (const DatabaseError& error) {
    connection_.reset();
    try {
      if (appended && has_landed(head)) return;
    } catch (const DatabaseError&) {
      throw Unavailable(
          "{}\nThe work is either wholly recorded or not at all. Repeat the command: it will not be doubled.",
          error.message());
    }
    throw Unavailable("{}\nNothing was recorded. Repeat the command.", error.message());
  }
}

}  // namespace tuos
