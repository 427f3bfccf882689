#include "events/postgres/writers_lock.hpp"

#include <thread>

#include "domain/names.hpp"
#include "domain/text.hpp"

namespace tuos {
namespace {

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

bool lock_within(Connection& connection, int milliseconds) {
  try {
    // Any lesser setting acknowledges what a standby does not have on its disk.
    connection.begin(
        fmt::format("SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') "
                    "<> 'remote_apply'; SET LOCAL lock_timeout = {}; {}",
                    milliseconds, turn_lock));
  } catch (const DatabaseError& error) {
    if (error.sql_state() != lock_not_available) throw;
    connection.execute("ROLLBACK");
    return false;
  }
  return true;
}

/// Behind a pooler, writers that wait on the server could fill its pool and leave the one at work no connection to read
/// with. So they wait here.
bool wait_for_turn(Connection& connection, int milliseconds) {
  using namespace std::chrono_literals;
  if (!connection.pooled()) return lock_within(connection, milliseconds);
  const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(milliseconds);
  for (auto pause = 5ms; !lock_within(connection, 5); pause = std::min(2 * pause, 200ms)) {
    if (std::chrono::steady_clock::now() >= end) return false;
    std::this_thread::sleep_for(pause);
  }
  return true;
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

void begin_as_only_writer(Connection& connection, const LockWait& lock_wait) {
  constexpr int silent_seconds = 5;
  const int first = std::min(lock_wait.seconds, silent_seconds);
  if (wait_for_turn(connection, first * 1000)) return;
  if (lock_wait.seconds > first) {
    if (lock_wait.tell)
      lock_wait.tell(
          fmt::format("waiting up to {} s for {} to finish writing", lock_wait.seconds, other_writer(connection)));
    if (wait_for_turn(connection, (lock_wait.seconds - first) * 1000)) return;
  }
  lock_wait.give_up(other_writer(connection));
}

void commit_durably(Connection& connection, bool has_written) {
  const std::string warning = connection.commit(has_written ? "COMMIT"
                                                            : "SELECT pg_logical_emit_message(true, 'tuos', '') WHERE "
                                                              "current_setting('synchronous_standby_names') <> ''; "
                                                              "COMMIT");
  if (warning.empty()) return;
  throw Unconfirmed(
      "this is NOT acknowledged: the primary has it, but no standby has confirmed it ({}). A failover now could lose "
      "it. "
      "Repeat the command once a standby is back: it will not be doubled.",
      warning);
}

}  // namespace tuos
