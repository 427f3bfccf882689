// Who owns what Tuos makes, and who may change it.

#include "events/postgres/migrations.hpp"
#include "tests/faults/diagnosis.hpp"
#include "tests/faults/loopback_server.hpp"
#include "tests/support/manual_pages.hpp"

namespace tuos::testing {
namespace {

class Roles : public ::testing::Test, public Office {
 protected:
  void be(const std::string& role, const std::string& database = "tuos") {
    environment = {"TUOS_DB=" + server.url(database, role), "TUOS_KEEP_AFTER=1"};
  }

  std::string owners(const std::string& database = "tuos") const {
    return server.value(
        "WITH ours AS (SELECT * FROM pg_namespace WHERE nspname ~ '^tuos') SELECT string_agg(owner::regrole::text, ' "
        "') "
        "FROM (SELECT nspowner FROM ours UNION SELECT relowner FROM pg_class JOIN ours ON ours.oid = relnamespace "
        "UNION "
        "SELECT proowner FROM pg_proc JOIN ours ON ours.oid = pronamespace) AS found (owner)",
        database);
  }

  LoopbackServer server;
};

TEST_F(Roles, AllThatAnyLoginCreatesBelongsToTheSharedRole) {
  server.sql("CREATE ROLE ana LOGIN IN ROLE tuos; CREATE ROLE ben LOGIN IN ROLE tuos");
  // Ana is the first to write after an upgrade.
  Connection owner(server.url());
  migrate(owner, {migration_files().front()});
  be("ana");
  bill_one_day();
  EXPECT_EQ(server.value("SELECT count(*)::text FROM tuos_views.kept"), "1");
  EXPECT_EQ(owners(), "tuos");
  server.sql("DROP SCHEMA tuos_views CASCADE");
  ok("rebuild");
  EXPECT_EQ(owners(), "tuos");

  // This is what an earlier release left.
  server.sql("ALTER SCHEMA tuos_views OWNER TO ana; ALTER TABLE tuos.turn OWNER TO ana");
  EXPECT_EQ(diagnosis_of(*this, "owners"), "warning: tuos, and ana");
  ok("rebuild");
  be("ben");
  EXPECT_EQ(diagnosis_of(*this, "owners"), "ok: tuos");
  correct_camia("-9", "2026-08-01");

  for (const auto& [first, made] : {std::pair("ana", "OWNER tuos"), {"postgres", "OWNER tuos"}, {"ben", ""}}) {
    const std::string database = std::string("by_") + first;
    server.sql(fmt::format("CREATE DATABASE {} {}", database, made));
    server.sql(fmt::format("GRANT CREATE ON DATABASE {} TO tuos", database));
    be(first, database);
    ok("init");
    EXPECT_EQ(owners(database), "tuos") << first;
    be("tuos", database);
    EXPECT_EQ(diagnosis_of(*this, "may change the log"), "ok: no role") << first;
    ok("rebuild");
  }
}

TEST_F(Roles, TheManualsRecipeNeedsNoSuperuserFromInitToARestoredBackup) {
  server.sql("DROP DATABASE tuos", "postgres");
  server.sql("DROP ROLE tuos; CREATE ROLE admin LOGIN CREATEROLE CREATEDB IN ROLE pg_write_all_data", "postgres");
  write_file(server.folder() + "/recipe.sql", code_in(read_file(source_path("docs/database.md")), "sql"));
  const std::string admin = server.url("postgres", "admin");
  server.run({"psql", "-X", "-v", "ON_ERROR_STOP=1", "-f", "recipe.sql", admin});
  be("tuos", "billing");
  ok("init");
  bill_one_day();
  ok("rebuild");
  ok("doctor");
  ok("checkpoint --out before.json");
  server.run({"pg_dump", "--format=custom", "--file=backup", server.url("billing")});
  Connection(admin).execute("CREATE DATABASE restored OWNER tuos");
  server.run({"pg_restore", "--single-transaction", "--dbname=" + server.url("restored"), "backup"});
  be("tuos", "restored");
  ok("verify --checkpoint before.json");
  ok("replay");
  ok("doctor");
}

TEST_F(Roles, TheDoctorsAdviceEndsEachRightToChangeTheLog) {
  be("tuos");
  ok("init");
  server.sql(R"(CREATE ROLE tuos_auditor; CREATE ROLE "The clerks"; CREATE ROLE clerk IN ROLE "The clerks")");
  for (const auto& [check, grant] : {std::pair("may change the log", R"(GRANT DELETE ON tuos.events TO "The clerks")"),
                                     {"may change the log", "GRANT ALL ON tuos.events TO PUBLIC"},
                                     {"may change the log", "GRANT UPDATE (body) ON tuos.events TO clerk"},
                                     {"may change the log", "GRANT tuos TO tuos_auditor"},
                                     {"may write any table", R"(GRANT pg_write_all_data TO "The clerks")"}}) {
    server.sql(grant);
    const std::string advice = finding(*this, check).at("advice");
    ASSERT_THAT(advice, HasSubstr("REVOKE")) << grant;
    server.sql(advice.substr(advice.find("REVOKE")));
    EXPECT_EQ(diagnosis_of(*this, check), "ok: no role") << grant;
  }
  EXPECT_EQ(server.value("SELECT has_any_column_privilege('clerk', 'tuos.events', 'UPDATE')::text"), "false");
  import_one_day();
}

}  // namespace
}  // namespace tuos::testing
