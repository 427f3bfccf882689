// A connection lost during commit, a full disk, operators who collide, and a restore from backup.

#include <filesystem>

#include "tests/faults/loopback_server.hpp"

namespace tuos::testing {
namespace {

const std::string issue_final = "issue final 2026-06 --at 2026-07-13";

TEST(LostConnection, BeforeTheCommitTakesEffectSaysThatNothingWasRecorded) {
  const Office office;
  office.import_one_day();
  office.sql(
      "CREATE FUNCTION public.die() RETURNS trigger LANGUAGE plpgsql AS "
      "'BEGIN PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(60); RETURN NULL; END'; "
      "CREATE CONSTRAINT TRIGGER die AFTER INSERT ON tuos.events INITIALLY DEFERRED FOR EACH ROW "
      "EXECUTE FUNCTION public.die()");
  EXPECT_THAT(office.fails(issue_final, 4), HasSubstr("Nothing was recorded"));
  office.sql("DROP TRIGGER die ON tuos.events");
  office.ok(issue_final);
  office.ok("replay");
}

TEST(LostConnection, AfterTheCommitTookEffectIsFoundOutAndReportedAsDone) {
  const LoopbackServer server;
  Office office;
  office.environment = {"TUOS_DB=" + server.url()};
  office.import_one_day();
  // With a synchronous standby that never comes, the server commits and then waits before it answers.
  const auto await_standby = [&](const std::string& name) {
    server.sql("ALTER SYSTEM SET synchronous_standby_names = '" + name + "'");
    server.sql("SELECT pg_reload_conf(); CHECKPOINT");
  };
  const auto waiting = [&] {
    return server.value("SELECT coalesce(max(pid), 0)::text FROM pg_stat_activity WHERE wait_event = 'SyncRep'");
  };
  await_standby("absent");
  const Office::Running issuing = office.start(issue_final);
  wait_until([&] { return waiting() != "0"; });
  const std::string cut = waiting();
  server.sql("SELECT pg_terminate_backend(" + cut + ")");
  // It finds its work on a new connection, and waits for the standby again before it says so.
  wait_until([&] { return waiting() != "0" && waiting() != cut; });
  await_standby("");
  const Outcome outcome = Office::finish(issuing);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr("Issued 2026-06-F"));
  EXPECT_EQ(office.csv("runs").size(), 1);
}

TEST(FullDisk, RefusesTheImportWholeAndItSucceedsOnceThereIsRoom) {
  const Office office;
  office.ok("init");
  office.ok("generate --out market");
  // The file that large blocks go to is still empty. In its place, /dev/full answers every write with ENOSPC.
  const std::string file =
      office.value("SELECT pg_relation_filepath(reltoastrelid) FROM pg_class WHERE oid = 'tuos.events'::regclass");
  const std::filesystem::path blocks = office.data_folder() + "/" + file;
  ASSERT_EQ(file_size(blocks), 0);
  std::filesystem::rename(blocks, blocks.string() + ".kept");
  std::filesystem::create_symlink("/dev/full", blocks);
  const std::string said = office.fails("import market", 4);
  std::filesystem::rename(blocks.string() + ".kept", blocks);
  EXPECT_THAT(said, HasSubstr("No space left on device"));
  EXPECT_THAT(said, HasSubstr("Free some space"));
  office.ok("import market");
  office.ok(issue_final);
  office.ok("verify");
  office.ok("replay");
}

/// Starts the commands behind the writer's lock, in this order, and lets them go when all are waiting for it.
std::vector<Outcome> collide(const Office& office, const std::vector<std::string>& commands) {
  std::vector<Office::Running> running;
  {
    Connection holder(office.url());
    holder.execute("BEGIN; LOCK TABLE tuos.turn");
    for (const std::string& command : commands) {
      running.push_back(office.start(command));
      wait_until([&] {
        return office.value("SELECT count(*)::text FROM pg_locks WHERE NOT granted") == std::to_string(running.size());
      });
    }
  }
  std::vector<Outcome> outcomes;
  for (const Office::Running& each : running) outcomes.push_back(Office::finish(each));
  return outcomes;
}

TEST(TwoOperators, IssueOneFinalAndPayOutOnce) {
  const Office office;
  office.import_one_day();
  const auto issued = collide(office, {issue_final, issue_final});
  EXPECT_EQ(std::pair(issued[0].status, issued[1].status), std::pair(0, 1));
  EXPECT_THAT(issued[1].err, HasSubstr("already has its final"));

  office.write("payments.csv", "payment,member,amount,received\nB-1,CAMIA,1000.01,2026-07-20\n");
  office.ok("import payments.csv");
  const std::string payout = "payout 2026-06-F --at 2026-07-28 --format csv";
  std::vector<std::int64_t> paid;
  for (const Outcome& outcome : collide(office, {payout, payout})) {
    paid.push_back(0);
    for (const Record& row : parse_csv(outcome.out)) paid.back() += centavos(row.at("paid"));
  }
  EXPECT_EQ(paid, (std::vector<std::int64_t>{100'001, 0}));
  office.ok("replay");
}

TEST(TwoOperators, AnImportThatMeetsAnIssueIsWhollyInTheRunOrWhollyAfterIt) {
  for (const bool import_first : {true, false}) {
    const Office office;
    office.import_one_day();
    office.write("late.csv", "node,interval_end,mwh\n02CAMIA_T1L1,2026-06-25 00:05,-9\n");
    std::vector<std::string> commands{"import late.csv --reason Late --at 2026-07-13", issue_final};
    if (!import_first) std::swap(commands[0], commands[1]);
    for (const Outcome& outcome : collide(office, commands)) EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_EQ(office.csv("diff 2026-06-F").empty(), import_first);
    office.ok("replay");
  }
}

TEST(Backup, RestoredFromPgDumpExtendsItsCheckpointButNotALaterOne) {
  const LoopbackServer server;
  Office office;
  office.environment = {"TUOS_DB=" + server.url()};
  office.bill_one_day();
  office.ok("checkpoint --out then.json");
  const std::string lines = office.ok("statement lines 2026-06-F");
  server.run({"pg_dump", "--format=custom", "--file=backup", server.url()});
  office.correct_camia("-9", "2026-08-01");
  office.ok("checkpoint --out later.json");

  server.sql("CREATE DATABASE restored OWNER tuos");
  server.run({"pg_restore", "--single-transaction", "--dbname=" + server.url("restored"), "backup"});
  office.environment = {"TUOS_DB=" + server.url("restored")};
  office.ok("verify --checkpoint then.json");
  office.ok("replay");
  EXPECT_EQ(office.ok("statement lines 2026-06-F"), lines);
  EXPECT_EQ(office.run("verify --checkpoint later.json").status, 3);
  EXPECT_THROW(server.sql("DELETE FROM tuos.events", "restored"), DatabaseError);
  office.correct_camia("-9", "2026-08-01");
  office.ok("verify --checkpoint then.json");
}

}  // namespace
}  // namespace tuos::testing
