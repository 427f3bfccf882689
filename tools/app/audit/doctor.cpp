#include "tools/app/audit/doctor.hpp"

#include <span>

#include "domain/text.hpp"
#include "events/migrations.hpp"
#include "events/typed_sql.hpp"

namespace tuos {
namespace {

enum class Verdict : std::uint8_t { ok, warning, fault };
constexpr auto names_of(Verdict /*tag*/) { return name_list("ok", "warning", "fault"); }

/// The query gives what was found, as text, and whether that will do.
struct ServerCheck {
  const char* name;
  const char* query;
  Verdict otherwise;
  const char* advice;
};

constexpr std::array server_checks{
    ServerCheck{"version",
                "SELECT current_setting('server_version'), current_setting('server_version_num')::int >= 130000",
                Verdict::fault, "use PostgreSQL 13 or later"},
    ServerCheck{"encoding", "SELECT s, s IN ('UTF8', 'SQL_ASCII') FROM current_setting('server_encoding') s",
                Verdict::fault, "create the database with ENCODING 'UTF8'"},
    ServerCheck{"fsync", "SELECT s, s = 'on' FROM current_setting('fsync') s", Verdict::fault,
                "turn it on, or a power cut can lose acknowledged work"},
    ServerCheck{"full_page_writes", "SELECT s, s = 'on' FROM current_setting('full_page_writes') s", Verdict::fault,
                "turn it on, or a power cut can damage the log"},
    ServerCheck{"data_checksums", "SELECT s, s = 'on' FROM current_setting('data_checksums') s", Verdict::warning,
                "turn them on with pg_checksums"},
    ServerCheck{"server", "SELECT CASE WHEN r THEN 'standby' ELSE 'primary' END, NOT r FROM pg_is_in_recovery() r",
                Verdict::warning, "it answers questions only"},
    ServerCheck{"synchronous standby",
                "SELECT coalesce(nullif(s, ''), 'none named'), s <> '' OR pg_is_in_recovery() FROM "
                "current_setting('synchronous_standby_names') s",
                Verdict::warning,
                "set synchronous_standby_names, or the loss of this server can lose acknowledged work"},
    // Without pg_monitor a standby's state is hidden, and only its presence shows.
    ServerCheck{"standbys connected",
                "SELECT count(*)::text, count(*) FILTER (WHERE coalesce(sync_state, 'sync') IN ('sync', 'quorum')) > 0 "
                "OR pg_is_in_recovery() OR "
                "current_setting('synchronous_standby_names') = '' FROM pg_stat_replication",
                Verdict::fault, "every write waits until a synchronous standby connects"},
    ServerCheck{"role", "SELECT rolname::text, NOT rolsuper FROM pg_roles WHERE rolname = current_user",
                Verdict::warning, "connect as the database's owner, and not as a superuser"},
    ServerCheck{"auditor's role",
                "SELECT coalesce(r::text, 'missing'), r IS NOT NULL FROM to_regrole('tuos_auditor') r",
                Verdict::warning, "create it; see the manual on SQL views"}};

constexpr std::array schema_checks{
    ServerCheck{"triggers",
                "SELECT count(*) || ' of 3', count(*) = 3 FROM pg_trigger WHERE tgrelid = 'tuos.events'::regclass AND "
                "tgenabled IN ('O', 'A') AND "
                "tgname IN ('append_only', 'note_head', 'gapless')",
                Verdict::fault, "the log's guards were lifted: run `tuos verify --checkpoint`, and enable them again"},
    ServerCheck{"indexes",
                "SELECT count(*) || ' of 4', count(*) = 4 FROM pg_index JOIN pg_class c ON c.oid = indexrelid WHERE "
                "indrelid = 'tuos.events'::regclass AND indisvalid "
                "AND relname IN ('events_pkey', 'events_by_key', 'events_by_day', 'events_undated')",
                Verdict::fault, "copy the log to a new database with `tuos log export` and `tuos log restore`"},
    ServerCheck{"logged",
                "SELECT relpersistence::text, relpersistence = 'p' FROM pg_class WHERE oid = 'tuos.events'::regclass",
                Verdict::fault, "ALTER TABLE tuos.events SET LOGGED"},
    ServerCheck{"may change the log",
                "SELECT coalesce(string_agg(rolname, ', ' ORDER BY rolname), 'no role'), count(*) = 0 FROM pg_roles "
                "WHERE NOT rolsuper AND rolname !~ '^pg_' AND "
                "(has_table_privilege(oid, 'tuos.events', 'UPDATE, DELETE, TRUNCATE') OR rolname = 'tuos_auditor' AND "
                "has_table_privilege(oid, 'tuos.events', 'INSERT'))",
                Verdict::fault, "revoke those privileges on tuos.events"}};

class Examination {
 public:
  explicit Examination(Connection& connection) : connection_(connection) {}

  void add(const char* name, const std::string& found, bool fine, Verdict otherwise, const std::string& advice) {
    table.add({name, name_of(fine ? Verdict::ok : otherwise), printable(found), fine ? "" : advice});
    faults += !fine && otherwise == Verdict::fault ? 1 : 0;
  }

  void add(std::span<const ServerCheck> checks) {
    with_typed_sql(connection_, [&](pqxx::work& transaction) {
      for (const ServerCheck& check : checks) {
        const pqxx::row row = transaction.exec1(check.query);
        add(check.name, row[0].as<std::string>(), row[1].as<bool>(), check.otherwise, check.advice);
      }
    });
  }

  void add_schema() {
    const std::vector<EmbeddedFile> migrations = migration_files();
    std::size_t applied = 0;
    try {
      applied = applied_migrations(connection_, migrations);
    } catch (const Error& error) {
      return add("schema", "", false, Verdict::fault, error.what());
    }
    add("schema", fmt::format("{} of {}", applied, migrations.size()), applied == migrations.size(), Verdict::warning,
        "run `tuos init`");
    if (applied == 0) return;
    add(schema_checks);
    const bool whole = views_are_whole(connection_);
    add("views", whole ? "whole" : "not whole", whole, Verdict::warning, "run `tuos rebuild`");
    const std::string writer = turn_holders(connection_);
    add("writing now", writer.empty() ? "nobody" : writer, writer.empty(), Verdict::warning,
        "other writers wait for it");
  }

  Table table{{"check"}, {"result"}, {"found"}, {"advice"}};
  std::size_t faults = 0;

 private:
  Connection& connection_;
};

}  // namespace

Report examine_server(const Session& session) {
  const auto connection = session.log().connect();
  Examination examination(*connection);
  examination.add(server_checks);
  examination.add("connection", connection->pooled() ? "through a pooler" : "direct", true, Verdict::ok, "");
  examination.add_schema();
  Report report;
  report.add(std::move(examination.table));
  report.say(examination.faults == 0 ? "No fault was found." : "Found " + counted(examination.faults, "fault") + ".");
  report.found_difference = examination.faults != 0;
  return report;
}

}  // namespace tuos
