#include "events/migrations.hpp"

#include "events/bytes.hpp"
#include "events/sha256.hpp"

namespace tuos {
namespace {

std::string checksum(const EmbeddedFile& migration) { return to_hex(sha256({migration.text})); }

}  // namespace

std::size_t applied_migrations(Connection& connection, const std::vector<EmbeddedFile>& migrations) {
  // A query of the catalog sees a schema that another connection has just committed; a cached name lookup may not.
  if (connection.query("SELECT 1 FROM pg_tables WHERE schemaname = 'tuos' AND tablename = 'migrations'").size() == 0) {
    return 0;
  }
  const Rows rows = connection.query("SELECT number, sha256 FROM tuos.migrations ORDER BY number");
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

std::size_t migrate(Connection& connection, const std::vector<EmbeddedFile>& migrations) {
  if (applied_migrations(connection, migrations) == migrations.size()) return 0;
  const Rows encoding = connection.query("SELECT current_setting('server_encoding')");
  if (encoding.bytes(0, 0) != "UTF8" && encoding.bytes(0, 0) != "SQL_ASCII") {
    throw Unavailable("the database's encoding is {}; create it with ENCODING 'UTF8'", encoding.bytes(0, 0));
  }
  begin_as_only_writer(connection);
  const std::size_t applied = applied_migrations(connection, migrations);
  if (applied == 0) {
    connection.execute(
        "CREATE SCHEMA IF NOT EXISTS tuos; CREATE TABLE IF NOT EXISTS tuos.migrations (number integer PRIMARY KEY, "
        "name text NOT NULL, sha256 text NOT NULL, applied timestamptz NOT NULL DEFAULT now())");
  }
  for (std::size_t i = applied; i < migrations.size(); ++i) {
    connection.execute(std::string(migrations[i].text));
    connection.query("INSERT INTO tuos.migrations (number, name, sha256) VALUES ($1, $2, $3)",
                     {std::to_string(i + 1), std::string(migrations[i].name), checksum(migrations[i])});
  }
  connection.execute("COMMIT");
  return migrations.size() - applied;
}

void begin_as_only_writer(Connection& connection) {
  // READ COMMITTED, so that what is read after the wait includes the previous writer's work. The lock's first
  // number spells "tuos"; the log's insert trigger takes the same lock.
  connection.execute(
      "BEGIN ISOLATION LEVEL READ COMMITTED; "
      "SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'; "
      "SELECT pg_advisory_xact_lock(1953853299, 1)");
}

}  // namespace tuos
