#include "events/postgres/writers_lock.hpp"

#include <thread>

#include "domain/names.hpp"
#include "domain/text.hpp"

namespace tuos {
namespace {

using namespace std::chrono_literals;

std::string holders(Connection& connection, const std::string& condition, const Parameters& parameters) {
  const Rows rows = connection.query(
      "SELECT DISTINCT format('process %s of %s%s%s', l.pid, a.usename, ' (' || nullif(a.application_name, '') || ')', "
      "', at work for ' || ceil(extract(epoch FROM now() - a.xact_start)) || ' s') FROM pg_locks l LEFT JOIN "
      "pg_stat_activity a USING (pid) "
      "WHERE granted AND l.pid <> pg_backend_pid() AND l.database = (SELECT oid FROM pg_database WHERE datname = "
      "current_database()) AND (" +
          condition + ") ORDER BY 1",
      parameters);
  std::vector<std::string> all;
  all.reserve(rows.size());
  for (int row = 0; row < rows.size(); ++row) all.push_back(printable(rows.bytes(row, 0)));
  return joined(all, " and ");
}

std::string other_writer(Connection& connection) {
  const std::string found = turn_holders(connection);
  return found.empty() ? "another writer" : found;
}

bool lock_within(Connection& connection, const char* lock, std::chrono::milliseconds time) {
  try {
    // Any lesser setting acknowledges what a standby does not have on its disk.
    connection.begin(
        fmt::format("SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') "
                    "<> 'remote_apply'; SET LOCAL lock_timeout = {}; {}",
                    time.count(), lock));
  } catch (const DatabaseError& error) {
    if (error.sql_state() != lock_not_available) throw;
    connection.execute("ROLLBACK");
    return false;
  }
  return true;
}

/// Tries for a few seconds in silence, and then says what it waits for. Returns false once the time is up.
bool wait_aloud(const LockWait& lock_wait, const std::function<bool(std::chrono::seconds)>& succeeds_within,
                const std::function<std::string()>& awaited) {
  const std::chrono::seconds all(lock_wait.seconds);
  const std::chrono::seconds silent = std::min(all, 5s);
  if (succeeds_within(silent)) return true;
  if (all == silent) return false;
  if (lock_wait.tell) lock_wait.tell(fmt::format("waiting up to {} s for {}", lock_wait.seconds, awaited()));
  return succeeds_within(all - silent);
}

/// A request to cancel can come before the statement does, and is then lost.
bool cancel_commit(Connection& connection) {
  for (int tries = 0; tries < 5; ++tries) {
    connection.cancel();
    if (connection.ends_within(1s)) return true;
  }
  return false;
}

}  // namespace

std::string turn_holders(Connection& connection, bool or_advisory) {
  return holders(connection,
                 "relation = to_regclass('tuos.turn') AND mode NOT IN ('AccessShareLock', 'RowShareLock', "
                 "'RowExclusiveLock') OR $1 AND locktype = 'advisory' AND classid = 1953853299",
                 {or_advisory ? "true" : "false"});
}

std::string users_of(Connection& connection, const std::string& schema) {
  return holders(connection, "relation IN (SELECT oid FROM pg_class WHERE relnamespace = to_regnamespace($1))",
                 {schema});
}

/// Behind a pooler, writers that wait on the server could fill its pool and leave the one at work no connection to read
/// with. So they wait here.
bool begin_with_lock(Connection& connection, const char* lock, std::chrono::milliseconds time) {
  if (!connection.pooled()) return lock_within(connection, lock, time);
  const auto end = std::chrono::steady_clock::now() + time;
  for (auto pause = 5ms; !lock_within(connection, lock, 5ms); pause = std::min(2 * pause, 200ms)) {
    if (std::chrono::steady_clock::now() >= end) return false;
    std::this_thread::sleep_for(pause);
  }
  return true;
}

void begin_as_only_writer(Connection& connection, const LockWait& lock_wait) {
  if (!wait_aloud(
          lock_wait, [&](auto time) { return begin_with_lock(connection, turn_lock, time); },
          [&] { return other_writer(connection) + " to finish writing"; }))
    lock_wait.give_up(other_writer(connection));
}

void require_further_connection(Connection& reader, const LockWait& lock_wait) {
  reader.start("SELECT");
  if (!wait_aloud(
          lock_wait, [&](auto time) { return reader.ends_within(time); },
          [] { return "the pooler to spare a further connection"; }))
    throw Unavailable("the pooler spared no further connection in {} s. {}", lock_wait.seconds, least_pool_advice);
  reader.finish();
}

void commit_durably(Connection& connection, const LockWait& lock_wait, bool has_written) {
  if (connection.query_often("SELECT current_setting('synchronous_standby_names') = ''").integer(0, 0) != 0) {
    connection.start("COMMIT");
  } else {
    connection.start(has_written ? "COMMIT" : "SELECT pg_logical_emit_message(true, 'tuos', ''); COMMIT");
    const bool ended = wait_aloud(
        lock_wait, [&](auto time) { return connection.ends_within(time); },
        [] { return "a synchronous standby to confirm the write"; });
    if (!ended && !cancel_commit(connection)) {
      throw Unconfirmed(
          "this is NOT acknowledged: the primary has not answered in {} s. The work is either wholly recorded or not "
          "at "
          "all. Repeat the command: it will not be doubled.",
          lock_wait.seconds);
    }
  }
  if (connection.finish().empty()) return;
  throw Unconfirmed(
      "this is NOT acknowledged: the primary has it, but no standby has confirmed it. A failover now could lose it. "
      "Repeat the command once a standby is back: it will not be doubled.");
}

}  // namespace tuos
