// Living with other users, a pooler and restarts on one PostgreSQL server.

#include "events/postgres/migrations.hpp"
#include "events/postgres/postgres_log.hpp"
#include "tests/faults/diagnosis.hpp"
#include "tests/faults/loopback_server.hpp"
#include "tests/support/served.hpp"

namespace tuos::testing {
namespace {

class Neighbours : public ::testing::Test, public Office {
 protected:
  std::string holiday(int day) const {
    write("holiday.csv", fmt::format("holiday,name\n2030-01-{:02},Proclaimed\n", day));
    return "import holiday.csv";
  }
  std::string diagnosis(const std::string& check) const { return diagnosis_of(*this, check); }
};

TEST_F(Neighbours, AReaderStopsNoWriterAndKeepsWhatItBuilt) {
  bill_one_day();
  sql("CREATE VIEW public.mine AS SELECT run FROM tuos_views.runs; CREATE VIEW public.open AS TABLE "
      "tuos_views.disputes; GRANT SELECT ON tuos_views.lines TO PUBLIC");
  Connection auditor(url("tuos_auditor"));
  EXPECT_THROW(auditor.execute("BEGIN; LOCK TABLE tuos.turn IN SHARE UPDATE EXCLUSIVE MODE"), DatabaseError);
  auditor.execute(
      "ROLLBACK; BEGIN; SELECT pg_advisory_lock(1953853299, 1); TABLE tuos.turn; TABLE tuos_views.lines; TABLE "
      "tuos_views.disputes; TABLE tuos_views.events");
  ok("rebuild --wait 1");
  ok(holiday(1) + " --wait 1");
  EXPECT_EQ(value("SELECT count(*)::text FROM public.mine", "postgres"), "2");
  EXPECT_EQ(value("SELECT has_table_privilege('public', 'tuos_views.lines', 'SELECT')::text"), "true");

  sql("ALTER TABLE tuos_views.notices ADD extra text");
  auditor.execute("TABLE tuos_views.notices");
  EXPECT_THAT(fails("rebuild", 4), HasSubstr("of tuos_auditor (tuos)"));
  auditor.execute("ROLLBACK");
  sql("ALTER TABLE tuos_views.dispute_steps ADD extra text");
  EXPECT_THAT(fails("rebuild"), HasSubstr("others have built on it"));
  sql("DROP VIEW public.open");
  ok("rebuild");
  ok("replay");
  EXPECT_EQ(value("SELECT count(*)::text FROM public.mine", "postgres"), "2");
}

TEST_F(Neighbours, AWaitNamesItsCauseAndEnds) {
  ok("init");
  Connection writer(url());
  writer.execute("BEGIN; LOCK TABLE tuos.turn IN SHARE UPDATE EXCLUSIVE MODE");
  const std::string whom =
      "process " + std::string(writer.query("SELECT pg_backend_pid()::text").bytes(0, 0)) + " of tuos";
  EXPECT_THAT(diagnosis("writing now"), HasSubstr(whom));
  const std::string said = fails(holiday(1) + " --wait 6", 4);
  EXPECT_THAT(said, HasSubstr("warning: waiting up to 6 s for " + whom));
  EXPECT_THAT(said, HasSubstr("nothing was recorded: " + whom));
}

TEST_F(Neighbours, TheDoctorSeesWhetherTheViewsAreWhole) {
  ok("init");
  EXPECT_EQ(diagnosis("views"), "ok: whole");
  sql("REVOKE USAGE ON SCHEMA tuos_views FROM tuos_auditor");
  const auto as_owner = std::exchange(environment, {"TUOS_DB=" + url("tuos_auditor")});
  EXPECT_EQ(diagnosis("views"), "ok: whole");
  environment = as_owner;
  for (const char* damage : {"DROP TABLE tuos_views.notices CASCADE", "COMMENT ON SCHEMA tuos_views IS 'Ours'",
                             "DROP SCHEMA tuos_views CASCADE"}) {
    sql(damage);
    EXPECT_EQ(diagnosis("views"), "warning: not whole") << damage;
    ok("rebuild");
    EXPECT_EQ(diagnosis("views"), "ok: whole") << damage;
  }
}

TEST_F(Neighbours, TheDoctorFindsWhatWasWeakened) {
  EXPECT_EQ(diagnosis("schema"), "warning: 0 of 4");
  ok("init");
  ok("doctor");
  sql("ALTER TABLE tuos.events DISABLE TRIGGER gapless; DROP INDEX tuos.events_by_key; GRANT INSERT ON tuos.events TO "
      "tuos_auditor");
  fails("doctor", 3);
  EXPECT_EQ(diagnosis("triggers"), "fault: 2 of 3");
  EXPECT_EQ(diagnosis("indexes"), "fault: 3 of 4");
  EXPECT_EQ(diagnosis("may change the log"), "fault: tuos_auditor");
}

TEST_F(Neighbours, MoreWritersThanAPoolerHasConnectionsAllGetTheirTurn) {
  LoopbackServer server;
  const std::string pooler = server.start_pooler(2);
  environment = {"TUOS_DB=" + pooler};
  // They also wait while one of them makes the schema.
  Connection first(server.url());
  first.execute(std::string("BEGIN; ") + advisory_turn_lock);
  const std::vector<Running> makers{start("init"), start("init"), start("init")};
  for (int each = 0; each < 5; ++each) EXPECT_EQ(diagnosis("schema"), "warning: 0 of 4");
  first.commit();
  for (const Running& each : makers) EXPECT_EQ(finish(each).status, 0);
  import_one_day();
  server.sql(
      "CREATE FUNCTION public.slow() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(0.05); RETURN NULL; "
      "END'; CREATE TRIGGER slow BEFORE INSERT ON tuos.events EXECUTE FUNCTION public.slow()");
  std::vector<Running> writers(10);
  for (Running& each : writers) each = start("issue preliminary 2026-06 --at 2026-07-02 --threads 2 --wait 60");
  for (const Running& each : writers) EXPECT_EQ(finish(each).status, 0);
  // Each has settled the day in its turn, and all but the first found that the run was issued.
  EXPECT_EQ(server.value("SELECT count(*)::text FROM tuos.events WHERE type = 'run'"), "1");
  // Mail that could not be recorded is not begun.
  EXPECT_THROW(PostgresLog(pooler, Server::primary, {1}).sole_use("mail"), Unavailable);
}

TEST_F(Neighbours, APoolOfOneIsNamedAsTheCause) {
  LoopbackServer server;
  environment = {"TUOS_DB=" + server.url()};
  bill_one_day();
  environment = {"TUOS_DB=" + server.start_pooler(1)};
  const Outcome outcome = run(holiday(1) + " --wait 1");
  EXPECT_EQ(outcome.status, 4);
  EXPECT_THAT(outcome.err, HasSubstr("raise the pool's size"));
  EXPECT_THAT(finding(*this, "connection").at("advice"), HasSubstr("raise the pool's size"));
  ok("replay");
}

TEST_F(Neighbours, APoolerARestartAndARolesTimeLimitChangeNothing) {
  LoopbackServer server;
  server.sql(
      "ALTER ROLE tuos SET statement_timeout = 100; ALTER ROLE tuos SET idle_in_transaction_session_timeout = 100");
  if (std::stoi(server.value("SHOW server_version_num")) >= 170'000)
    server.sql("ALTER ROLE tuos SET transaction_timeout = 100");
  const std::string pooler = server.start_pooler(3);
  environment = {"TUOS_DB=" + pooler};
  ok("init");
  server.sql(
      "CREATE FUNCTION public.slow() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(0.2); RETURN NULL; "
      "END'; "
      "CREATE TRIGGER slow BEFORE INSERT ON tuos.events EXECUTE FUNCTION public.slow()");
  bill_one_day();
  ok("replay");
  EXPECT_EQ(diagnosis("connection"), "ok: through a pooler");
  {
    const PostgresLog log(pooler);
    const auto mail = log.sole_use("mail");
    ASSERT_NE(mail, nullptr);
    ok(holiday(1));
  }
  server.run(
      {"psql", "-XAt", "-c",
       "SELECT 1 / (current_setting('enable_seqscan') = 'on' AND current_setting('statement_timeout') = '100ms')::int",
       pooler});

  environment = {"TUOS_DB=" + server.url()};
  const std::string token = make_token(*this, "auditor");
  const Served site(*this, "");
  EXPECT_EQ(site.get(token, "/api/runs").status, 200);
  server.crash();
  EXPECT_EQ(site.get(token, "/api/runs").status, 503);
  server.start();
  EXPECT_EQ(site.get(token, "/api/runs").status, 200);
  server.crash();
  server.start();
  EXPECT_EQ(site.get(token, "/api/runs").status, 200);
}

TEST_F(Neighbours, APrivateClusterIgnoresStraySettingsAndNamesItsVersion) {
  environment = {"TUOS_DB=" + path("data"), "PGSERVICE=elsewhere", "PGGSSENCMODE=require", "PGCHANNELBINDING=require"};
  ok("init");
  write("data/data/PG_VERSION", "12\n");
  const Outcome outcome = run("log head");
  EXPECT_EQ(outcome.status, 4);
  EXPECT_THAT(outcome.err, HasSubstr("Install the package postgresql-12"));
}

TEST_F(Neighbours, APrivateClusterAndItsClientsComeFromTheChosenPostgres) {
  make_folder(path("empty"));
  environment = {"TUOS_DB=" + path("data"), "TUOS_PG_BIN=empty"};
  const Outcome outcome = run("init");
  EXPECT_EQ(outcome.status, 4);
  EXPECT_THAT(outcome.err, HasSubstr("does not hold PostgreSQL's initdb"));
  EXPECT_FALSE(path_exists(path("data")));
  environment.pop_back();
  ok("init");
  const std::string version = read("data/data/PG_VERSION");
  EXPECT_THAT(ok("with-db -- pg_dump --schema-only"), HasSubstr("Dumped by pg_dump version " + version.substr(0, 2)));
  EXPECT_EQ(version.substr(0, 2), value("SHOW server_version").substr(0, 2));
}

}  // namespace
}  // namespace tuos::testing
