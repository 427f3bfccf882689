// The snapshot as the one row of the table tuos_views.kept.

#include "events/bytes.hpp"
#include "events/postgres/ownership.hpp"
#include "events/postgres/postgres_log.hpp"

namespace tuos {
namespace {

/// Its bytes are packed already.
constexpr const char* create_snapshot_table = R"(
CREATE TABLE tuos_views.kept (position bigint NOT NULL, build text NOT NULL, seal bytea NOT NULL, state bytea NOT NULL);
ALTER TABLE tuos_views.kept ALTER COLUMN state SET STORAGE EXTERNAL;
DO $$
BEGIN
    IF to_regrole('tuos_auditor') IS NOT NULL THEN
        GRANT SELECT ON tuos_views.kept TO tuos_auditor;
    END IF;
END $$)";

bool has_snapshot_table(Connection& connection) {
  return connection.query("SELECT to_regclass('tuos_views.kept') IS NOT NULL").integer(0, 0) != 0;
}

void begin_replacing(Connection& connection) {
  connection.begin("SET LOCAL synchronous_commit = local; SET LOCAL lock_timeout = '2s'");
  if (!has_snapshot_table(connection)) {
    connection.execute(create_snapshot_table);
    hand_to_shared_role(connection);
  }
  connection.execute("LOCK TABLE tuos_views.kept IN SHARE UPDATE EXCLUSIVE MODE; DELETE FROM tuos_views.kept");
}

}  // namespace

/// A table that is missing or closed to the role holds nothing.
std::optional<SealedSnapshot> PostgresLog::snapshot(const std::string& build) const {
  const auto connection = connect();
  std::optional<SealedSnapshot> found;
  if (!has_snapshot_table(*connection)) return found;
  connection->attempt([&] {
    const Rows rows = connection->query(
        "SELECT position::bigint, seal, state FROM tuos_views.kept WHERE build = $1 ORDER BY position DESC LIMIT 1",
        {build});
    if (rows.size() == 0) return;
    found = {rows.null(0, 0) ? 0 : rows.integer(0, 0), Hash(rows.bytes(0, 1)), std::string(rows.bytes(0, 2))};
  });
  return found;
}

/// It waits for no standby.
void PostgresLog::replace_snapshot(const std::string& build, const SealedSnapshot& snapshot) const {
  std::string row(copy_header);
  put_integer(row, 4, 2);
  put_integer(row, 8, 4);
  put_integer(row, snapshot.position, 8);
  for (const std::string* text : {&build, &snapshot.seal, &snapshot.bytes}) put_sized(row, *text);
  row += copy_trailer;
  const auto connection = connect();
  connection->attempt([&] {
    begin_replacing(*connection);
    connection->begin_copy("COPY tuos_views.kept (position, build, seal, state) FROM STDIN (FORMAT binary)");
    connection->copy(row);
    connection->end_copy();
    connection->commit();
    // A private cluster never runs for long enough to do this by itself.
    connection->execute("VACUUM (SKIP_LOCKED, TRUNCATE false) tuos_views.kept");
  });
}

void PostgresLog::drop_snapshot() const {
  const auto connection = connect();
  if (!has_snapshot_table(*connection)) return;
  begin_replacing(*connection);
  connection->commit();
}

}  // namespace tuos
