#include "events/postgres/migrations.hpp"
#include "projections/sql/views.hpp"

namespace tuos {
namespace {

using Verdict = HealthCheck::Verdict;

/// The query gives what was found, as text, and whether that will do.
struct ServerCheck {
  const char* name;
  const char* query;
  Verdict otherwise;
  Message advice;
};

std::vector<ServerCheck> server_checks() {
  return {{"version", "SELECT current_setting('server_version'), current_setting('server_version_num')::int >= 130000",
           Verdict::fault, "use PostgreSQL 13 or later"},
          {"encoding", "SELECT s, s IN ('UTF8', 'SQL_ASCII') FROM current_setting('server_encoding') s", Verdict::fault,
           "create the database with ENCODING 'UTF8'"},
          {"fsync", "SELECT s, s = 'on' FROM current_setting('fsync') s", Verdict::fault,
           "turn it on, or a power cut can lose acknowledged work"},
          {"full_page_writes", "SELECT s, s = 'on' FROM current_setting('full_page_writes') s", Verdict::fault,
           "turn it on, or a power cut can damage the log"},
          {"data_checksums", "SELECT s, s = 'on' FROM current_setting('data_checksums') s", Verdict::warning,
           "turn them on with pg_checksums"},
          {"server", "SELECT CASE WHEN r THEN 'standby' ELSE 'primary' END, NOT r FROM pg_is_in_recovery() r",
           Verdict::warning, "it answers questions only"},
          {"synchronous standby",
           "SELECT coalesce(nullif(s, ''), 'none named'), s <> '' OR pg_is_in_recovery() FROM "
           "current_setting('synchronous_standby_names') s",
           Verdict::warning, "set synchronous_standby_names, or the loss of this server can lose acknowledged work"},
          // Without pg_monitor a standby's state is hidden, and only its presence shows.
          {"standbys connected",
           "SELECT count(*)::text, count(*) FILTER (WHERE coalesce(sync_state, 'sync') IN ('sync', 'quorum')) > 0 "
           "OR pg_is_in_recovery() OR "
           "current_setting('synchronous_standby_names') = '' FROM pg_stat_replication",
           Verdict::fault, "every write waits until a synchronous standby connects"},
          {"role", "SELECT rolname::text, NOT rolsuper FROM pg_roles WHERE rolname = current_user", Verdict::warning,
           "connect as the database's owner, and not as a superuser"},
          {"auditor's role", "SELECT coalesce(r::text, 'missing'), r IS NOT NULL FROM to_regrole('tuos_auditor') r",
           Verdict::warning, "create it; see the manual on SQL views"}};
}

std::vector<ServerCheck> schema_checks() {
  return {
      {"triggers",
       "SELECT count(*) || ' of 3', count(*) = 3 FROM pg_trigger WHERE tgrelid = 'tuos.events'::regclass AND "
       "tgenabled IN ('O', 'A') AND "
       "tgname IN ('append_only', 'note_head', 'gapless')",
       Verdict::fault,
       compose("the log's guards were lifted: run {}, and enable them again", advice(Op::verify, {{"checkpoint"}}))},
      {"indexes",
       "SELECT count(*) || ' of 4', count(*) = 4 FROM pg_index JOIN pg_class c ON c.oid = indexrelid WHERE "
       "indrelid = 'tuos.events'::regclass AND indisvalid "
       "AND relname IN ('events_pkey', 'events_by_key', 'events_by_day', 'events_undated')",
       Verdict::fault,
       compose("copy the log to a new database with {} and {}", advice(Op::log_export), advice(Op::log_restore))},
      {"logged", "SELECT relpersistence::text, relpersistence = 'p' FROM pg_class WHERE oid = 'tuos.events'::regclass",
       Verdict::fault, "ALTER TABLE tuos.events SET LOGGED"},
      {"may change the log",
       "SELECT coalesce(string_agg(rolname, ', ' ORDER BY rolname), 'no role'), count(*) = 0 FROM pg_roles "
       "WHERE NOT rolsuper AND rolname !~ '^pg_' AND "
       "(has_table_privilege(oid, 'tuos.events', 'UPDATE, DELETE, TRUNCATE') OR rolname = 'tuos_auditor' AND "
       "has_table_privilege(oid, 'tuos.events', 'INSERT'))",
       Verdict::fault, "revoke those privileges on tuos.events"}};
}

}  // namespace

std::vector<HealthCheck> LogWithViews::examine() const {
  const auto connection = connect();
  std::vector<HealthCheck> all;
  const auto ask = [&](const std::vector<ServerCheck>& checks) {
    for (const ServerCheck& check : checks) {
      const Rows row = connection->query(check.query);
      all.push_back({check.name, std::string(row.bytes(0, 0)), row.integer(0, 1) != 0, check.otherwise, check.advice});
    }
  };
  ask(server_checks());
  all.push_back({"connection", connection->pooled() ? "through a pooler" : "direct"});
  const std::vector<EmbeddedFile> migrations = migration_files();
  std::size_t applied = 0;
  try {
    applied = applied_migrations(*connection, migrations);
    all.push_back({"schema", fmt::format("{} of {}", applied, migrations.size()), applied == migrations.size(),
                   Verdict::warning, "run " + advice(Op::init)});
  } catch (const Error& error) {
    all.push_back({"schema", "", false, Verdict::fault, error.message()});
  }
  if (applied == 0) return all;
  ask(schema_checks());
  const bool whole = views_are_whole(*connection);
  all.push_back({"views", whole ? "whole" : "not whole", whole, Verdict::warning, "run " + advice(Op::rebuild)});
  const std::string writer = turn_holders(*connection);
  all.push_back({"writing now", writer.empty() ? "nobody" : writer, writer.empty(), Verdict::warning,
                 "other writers wait for it"});
  return all;
}

}  // namespace tuos
