#include "events/postgres/migrations.hpp"

#include "events/bytes.hpp"
#include "events/postgres/ownership.hpp"
#include "events/sha256.hpp"

namespace tuos {
namespace {

std::string checksum(const EmbeddedFile& migration) { return to_hex(sha256({migration.text})); }

/// A query of the catalog sees a schema that another connection has just committed; a cached name lookup may not.
bool has_migrations_table(Connection& connection) {
  return connection
             .query(
                 "SELECT FROM pg_class WHERE relname = 'migrations' AND relnamespace = (SELECT oid FROM pg_namespace "
                 "WHERE nspname = 'tuos')")
             .size() > 0;
}

}  // namespace

std::size_t applied_migrations(Connection& connection, const std::vector<EmbeddedFile>& migrations) {
  Rows rows(nullptr);
  const auto read = [&] { rows = connection.query("SELECT number, sha256 FROM tuos.migrations ORDER BY number"); };
  if (!connection.attempt(read)) {
    if (!has_migrations_table(connection)) return 0;
    read();
  }
  for (int row = 0; row < rows.size(); ++row) {
    const std::int64_t number = rows.integer(row, 0);
    if (number > static_cast<std::int64_t>(migrations.size())) {
      throw Unavailable("the database has schema version {}, newer than this program's {}; upgrade Tuos", number,
                        migrations.size());
    }
    if (number != row + 1 || rows.bytes(row, 1) != checksum(migrations[row])) {
      throw Unavailable("the database's checksum of migration {} is not this program's; it was not made by this Tuos",
                        migrations[row].name);
    }
  }
  return rows.size();
}

std::size_t migrate(Connection& connection, const std::vector<EmbeddedFile>& migrations, const LockWait& lock_wait) {
  const std::size_t found = applied_migrations(connection, migrations);
  if (found == migrations.size()) return 0;
  const Rows encoding = connection.query("SELECT current_setting('server_encoding')");
  if (encoding.bytes(0, 0) != "UTF8" && encoding.bytes(0, 0) != "SQL_ASCII") {
    throw Unavailable("the database's encoding is {}; create it with ENCODING 'UTF8'", encoding.bytes(0, 0));
  }
  const auto refuse_wait = [&] {
    const std::string writer = turn_holders(connection, true);
    throw Unavailable("the schema was not upgraded: {} held {} for {} s. Repeat the command.",
                      writer.empty() ? "another session" : writer, writer.empty() ? "a lock" : "the writer's lock",
                      lock_wait.seconds);
  };
  // Until there is a table to lock, it is the advisory lock that the first release takes.
  if (!begin_with_lock(connection, found < 2 ? advisory_turn_lock : turn_lock, std::chrono::seconds(lock_wait.seconds)))
    refuse_wait();
  std::size_t applied = 0;
  try {
    connection.execute(fmt::format("SET LOCAL lock_timeout = '{}s'", lock_wait.seconds));
    connection.execute(
        "CREATE SCHEMA IF NOT EXISTS tuos; CREATE TABLE IF NOT EXISTS tuos.migrations (number integer PRIMARY KEY, "
        "name text NOT NULL, sha256 text NOT NULL, applied timestamptz NOT NULL DEFAULT now())");
    auto done = static_cast<std::size_t>(connection.query("SELECT count(*) FROM tuos.migrations").integer(0, 0));
    for (; done < migrations.size(); ++done, ++applied) {
      connection.execute(std::string(migrations[done].text));
      connection.query("INSERT INTO tuos.migrations (number, name, sha256) VALUES ($1, $2, $3)",
                       {std::to_string(done + 1), std::string(migrations[done].name), checksum(migrations[done])});
    }
    (applied == done ? hand_new_log_to_shared_role : hand_to_shared_role)(connection);
    commit_durably(connection, lock_wait, applied > 0);
  } catch (const DatabaseError& error) {
    if (error.sql_state() != lock_not_available) throw;
    connection.execute("ROLLBACK");
    refuse_wait();
  }
  // Another program may have got there first.
  applied_migrations(connection, migrations);
  return applied;
}

}  // namespace tuos
