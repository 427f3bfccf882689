#include <algorithm>

#include "domain/text.hpp"
#include "events/postgres/migrations.hpp"
#include "projections/sql/views.hpp"

namespace tuos {
namespace {

using Verdict = HealthCheck::Verdict;

/// The query gives what was found, as text, and whether that will do. With `has_remedy` it also gives the statements
/// that follow the advice.
struct ServerCheck {
  const char* name;
  const char* query;
  Verdict otherwise;
  Message advice;
  bool has_remedy = false;
};

/// Each grant that lets somebody change the log, or the auditors add to it, with the statement that ends it.
constexpr const char* unsafe_grants = R"(
WITH grants AS (
    SELECT a.* FROM pg_class, aclexplode(coalesce(relacl, acldefault('r', relowner))) a WHERE oid = 'tuos.events'::regclass
    UNION ALL SELECT a.* FROM pg_attribute, aclexplode(attacl) a WHERE attrelid = 'tuos.events'::regclass),
unsafe (name, remedy) AS (
    SELECT name, format('REVOKE %s ON tuos.events FROM %s CASCADE', string_agg(DISTINCT privilege_type, ', '), name)
    FROM grants LEFT JOIN pg_roles r ON r.oid = grantee, coalesce(quote_ident(rolname), 'PUBLIC') AS name
    WHERE rolsuper IS NOT TRUE AND (privilege_type IN ('UPDATE', 'DELETE', 'TRUNCATE')
        OR privilege_type = 'INSERT' AND name IN ('PUBLIC', 'tuos_auditor'))
    GROUP BY name
    UNION ALL SELECT 'tuos_auditor', format('REVOKE %s FROM tuos_auditor', roleid::regrole) FROM pg_auth_members
    WHERE member = to_regrole('tuos_auditor') AND has_table_privilege(roleid, 'tuos.events', 'INSERT'))
SELECT coalesce(string_agg(DISTINCT name, ', '), 'no role'), count(*) = 0, string_agg(DISTINCT remedy, '; ') FROM unsafe)";

constexpr const char* stray_owners = R"(
WITH log AS (SELECT relowner AS owner FROM pg_class WHERE oid = 'tuos.events'::regclass),
ours AS (SELECT oid, nspowner FROM pg_namespace WHERE nspname IN ('tuos', 'tuos_views')),
strays (role) AS (
    SELECT nspowner FROM ours
    UNION SELECT relowner FROM pg_class WHERE relnamespace IN (SELECT oid FROM ours) AND relkind IN ('r', 'v')
    EXCEPT TABLE log)
SELECT owner::regrole || coalesce((SELECT ', and ' || string_agg(role::regrole::text, ', ') FROM strays), ''),
    NOT EXISTS (TABLE strays) FROM log)";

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
      {"may change the log", unsafe_grants, Verdict::fault, "run", true},
      // No REVOKE on a table touches these. A server with no superuser may give that role to its administrator.
      {"may write any table",
       "SELECT coalesce(string_agg(member::regrole::text, ', '), 'no role'), count(*) = 0, 'REVOKE pg_write_all_data "
       "FROM ' || "
       "string_agg(member::regrole::text, ', ') FROM pg_auth_members JOIN pg_roles r ON r.oid = member "
       "WHERE roleid = to_regrole('pg_write_all_data') AND NOT rolsuper",
       Verdict::warning, "only the triggers keep it from changing the log; unless it needs that right, run", true},
      {"owners", stray_owners, Verdict::warning,
       compose("others may be locked out; have each but the first run {}", advice(Op::rebuild))}};
}

using Findings = std::vector<HealthCheck>;

void ask_checks(Connection& connection, const std::vector<ServerCheck>& checks, Findings& all) {
  for (const ServerCheck& check : checks) {
    const Rows row = connection.query(check.query);
    all.push_back({check.name, std::string(row.bytes(0, 0)), row.integer(0, 1) != 0, check.otherwise,
                   check.has_remedy ? compose("{} {}", check.advice, printable(row.bytes(0, 2))) : check.advice});
  }
}

void examine_schema(Connection& connection, Findings& all) {
  const std::vector<EmbeddedFile> migrations = migration_files();
  std::size_t applied = 0;
  try {
    applied = applied_migrations(connection, migrations);
    all.push_back({"schema", fmt::format("{} of {}", applied, migrations.size()), applied == migrations.size(),
                   Verdict::warning, "run " + advice(Op::init)});
  } catch (const Error& error) {
    all.push_back({"schema", "", false, Verdict::fault, error.message()});
  }
  if (applied == 0) return;
  ask_checks(connection, schema_checks(), all);
  const bool whole = views_are_whole(connection);
  all.push_back({"views", whole ? "whole" : "not whole", whole, Verdict::warning, "run " + advice(Op::rebuild)});
  const std::string writer = turn_holders(connection);
  all.push_back({"writing now", writer.empty() ? "nobody" : writer, writer.empty(), Verdict::warning,
                 "other writers wait for it"});
}

/// One of the servers that the target names.
struct NamedServer {
  explicit NamedServer(Connection::Host named) : host(std::move(named)) {
    try {
      Connection opened(host.target);
      const Rows row = opened.query(
          "SELECT NOT pg_is_in_recovery(), system_identifier::text, pg_postmaster_start_time()::text, "
          "EXISTS (SELECT FROM pg_stat_wal_receiver) FROM pg_control_system()");
      is_primary = row.integer(0, 0) != 0;
      cluster = row.bytes(0, 1);
      started = row.bytes(0, 2);
      is_receiving = row.integer(0, 3) != 0;
      connection.emplace(std::move(opened));
    } catch (const DatabaseError& error) {
      failure = error.what();
      failure.erase(std::min(failure.find('\n'), failure.size()));
    }
  }

  Connection::Host host;
  std::optional<Connection> connection;
  std::string failure;
  bool is_primary = false;
  bool is_receiving = false;
  std::string cluster;  ///< The same for a primary and its standbys.
  std::string started;  ///< Tells two servers from two ways to one.
};

/// `lead` is the primary, or without one the first that answers.
HealthCheck part_played(const NamedServer& server, const NamedServer& lead, bool is_alone) {
  const auto fault = [](std::string found, const char* remedy) {
    return HealthCheck{"server", std::move(found), false, Verdict::fault, remedy};
  };
  if (!server.connection) return fault(server.failure, "bring it back, or stop naming it");
  if (server.cluster != lead.cluster)
    return fault("of another cluster", "stop naming it, or make it anew as a standby");
  if (server.is_primary && server.started != lead.started)
    return fault("a second primary", "writes may go to either; stop the one that was replaced");
  if (server.is_primary) return {"server", "primary"};
  if (is_alone) return {"server", "standby", false, Verdict::warning, "it answers questions only"};
  if (&server == &lead) return fault("standby", "no server takes writes; start the primary, or promote a standby");
  return {"server", server.is_receiving ? "standby" : "standby, not streaming", server.is_receiving, Verdict::warning,
          "see its log, and its primary_conninfo"};
}

HealthCheck way_in(NamedServer& server) {
  Connection& first = server.connection.value();
  if (!first.pooled()) return {"connection", "direct"};
  Connection second(server.host.target);
  first.begin();
  second.start("SELECT");
  const bool spared = second.ends_within(std::chrono::seconds(2));
  first.commit();
  return {"connection", spared ? "through a pooler" : "through a pooler with no second connection to spare", spared,
          Verdict::fault, std::string(least_pool_advice)};
}

}  // namespace

std::vector<HealthCheck> LogWithViews::examine() const {
  std::vector<NamedServer> servers;
  for (const Connection::Host& host : connect()->hosts()) servers.emplace_back(host);
  std::ranges::stable_sort(servers, {},
                           [](const NamedServer& each) { return std::pair(!each.is_primary, !each.connection); });
  const NamedServer& lead = servers.front();
  if (!lead.connection) throw Unavailable("{}", lead.failure);
  Findings all;
  if (servers.size() > 1) all.push_back({"host", lead.host.name});
  for (NamedServer& server : servers) {
    Findings own{part_played(server, lead, servers.size() == 1)};
    if (server.connection) {
      ask_checks(*server.connection, server_checks(), own);
      own.push_back(way_in(server));
      if (&server == &lead) examine_schema(*server.connection, own);
    }
    for (HealthCheck& check : own) {
      if (&server != &lead) check.name += " on " + printable(server.host.name);
      all.push_back(std::move(check));
    }
  }
  return all;
}

}  // namespace tuos
