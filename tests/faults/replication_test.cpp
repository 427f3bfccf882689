// Real clusters on the loopback address, joined by PostgreSQL's streaming replication.

#include <set>
#include <thread>

#include "events/log_writer.hpp"
#include "events/postgres/postgres_log.hpp"
#include "tests/faults/diagnosis.hpp"
#include "tests/faults/loopback_server.hpp"

namespace tuos::testing {
namespace {

class Replication : public ::testing::Test, public Office {
 protected:
  Replication() {
    primary.sql("ALTER SYSTEM SET synchronous_standby_names = '*'");
    primary.sql("SELECT pg_reload_conf(); CHECKPOINT");
    wait_until(
        [&] { return primary.value("SELECT coalesce(max(sync_state), '') FROM pg_stat_replication") == "sync"; });
    use(primary.address() + "," + standby.address());
  }

  void use(const std::string& hosts) { environment = {"TUOS_DB=postgresql://tuos@" + hosts + "/tuos"}; }

  void catch_up() const {
    const std::string written = primary.value("SELECT pg_current_wal_flush_lsn()::text");
    wait_until([&] { return standby.value("SELECT (pg_last_wal_replay_lsn() >= '" + written + "')::text") == "true"; });
  }

  LoopbackServer primary;
  LoopbackServer standby{&primary};
};

TEST_F(Replication, AStandbyAnswersQuestionsAndWorkersShareAReplay) {
  // With the standby named first, a write still finds the primary.
  use(standby.address() + "," + primary.address());
  bill_one_day();
  correct_camia("-9", "2026-08-01");
  ok("issue adjustment 2026-06 --reason Meter --at 2026-08-02");
  catch_up();
  for (const std::string question : {"settle 2026-06", "status", "prudential", "explain 2026-06-F CAMIA", "notices",
                                     "diff 2026-06-F", "ledger balances", "verify", "replay"}) {
    use(primary.address());
    const std::string answer = ok(question + " --at 2026-08-03");
    use(standby.address());
    EXPECT_EQ(ok(question + " --at 2026-08-03"), answer);
  }
  EXPECT_EQ(run("rebuild").status, 4);

  const std::string shared = "replay --format csv --workers 2 --as-of " + csv("log head").at(0).at("position");
  const Running first = start(shared + " --worker 1");
  use(primary.address());
  const Running second = start(shared + " --worker 2");
  const auto runs_of = [](const Outcome& outcome) {
    std::vector<std::string> runs;
    for (const Record& row : parse_csv(outcome.out)) runs.push_back(row.at("run") + " " + row.at("result"));
    return joined(runs);
  };
  EXPECT_EQ(runs_of(finish(first)), "2026-06-P1 identical, 2026-06-A1 identical");
  EXPECT_EQ(runs_of(finish(second)), "2026-06-F identical, projections identical");
}

TEST_F(Replication, KillingThePrimaryAndPromotingLosesNothingAcknowledged) {
  bill_one_day();
  ok("checkpoint --out before.json");
  const auto pay = [&](int number) {
    const std::string name = fmt::format("p{}.csv", number);
    write(name, fmt::format("payment,member,amount,received\nB-{},CAMIA,10,2026-07-20\n", number));
    return run("import " + name).status;
  };
  std::atomic<int> acknowledged = 0;
  std::thread payer([&] {
    while (pay(acknowledged) == 0) ++acknowledged;
  });
  wait_until([&] { return acknowledged >= 8; });
  primary.crash();
  payer.join();
  standby.sql("SELECT pg_promote()");

  const auto payments = [&] {
    return std::stoi(standby.value("SELECT count(*)::text FROM tuos.events WHERE type = 'payment'"));
  };
  EXPECT_GE(payments(), acknowledged);
  EXPECT_EQ(pay(acknowledged), 0);
  EXPECT_EQ(payments(), acknowledged + 1);
  ok("verify --checkpoint before.json");
  ok("payout 2026-06-F --at 2026-07-28");
  ok("replay");
}

TEST_F(Replication, NothingIsAcknowledgedThatTheStandbyLacks) {
  bill_one_day();
  const auto paying = [&](int number) {
    const std::string name = fmt::format("p{}.csv", number);
    write(name, fmt::format("payment,member,amount,received\nB-{},CAMIA,10,2026-07-20\n", number));
    return "import " + name;
  };
  const auto cancel_its_wait = [&](const std::string& command) {
    const Running running = start(command);
    const std::string waiting = "FROM pg_stat_activity WHERE wait_event = 'SyncRep' AND usename = 'tuos'";
    wait_until([&] { return primary.value("SELECT count(*)::text " + waiting) == "1"; });
    primary.sql("SELECT pg_cancel_backend(pid) " + waiting);
    return finish(running);
  };
  primary.sql("ALTER ROLE tuos SET synchronous_commit = local; ALTER ROLE tuos SET client_min_messages = error");
  ok(paying(1));
  standby.crash();
  wait_until([&] { return run("doctor").status == 3; });
  // The second time it finds the payment there already.
  for (int attempt = 0; attempt < 2; ++attempt) {
    const Outcome outcome = cancel_its_wait(paying(2));
    EXPECT_EQ(outcome.status, 4);
    EXPECT_THAT(outcome.err, HasSubstr("NOT acknowledged"));
  }
  standby.start();
  ok(paying(2));
  primary.crash();
  standby.sql("SELECT pg_promote()");
  EXPECT_EQ(standby.value("SELECT count(*)::text FROM tuos.events WHERE type = 'payment'"), "2");
}

TEST_F(Replication, AWriterSaysThatItWaitsForTheStandbyAndGivesUpInTime) {
  ok("init");
  standby.crash();
  write("holiday.csv", "holiday,name\n2030-01-01,New Year\n");
  const Outcome outcome = run("import holiday.csv --wait 6");
  EXPECT_EQ(outcome.status, 4);
  EXPECT_THAT(outcome.err, HasSubstr("warning: waiting up to 6 s for a synchronous standby"));
  EXPECT_THAT(outcome.err, HasSubstr("the primary has it, but no standby has confirmed it"));
  EXPECT_EQ(diagnosis_of(*this, "writing now"), "ok: nobody");
  standby.start();
  EXPECT_THAT(ok("import holiday.csv"), HasSubstr("already in force"));
}

TEST_F(Replication, TheDoctorExaminesEveryServerThatIsNamed) {
  ok("init");
  const std::string there = " on " + standby.address();
  use(standby.address() + "," + primary.address());
  ok("doctor");
  EXPECT_EQ(diagnosis_of(*this, "host"), "ok: " + primary.address());
  EXPECT_EQ(diagnosis_of(*this, "server" + there), "ok: standby");
  for (const auto& [server, check] : {std::pair(&primary, std::string("fsync")), {&standby, "fsync" + there}}) {
    server->sql("ALTER SYSTEM SET fsync = off");
    server->sql("SELECT pg_reload_conf()");
    wait_until([&] { return diagnosis_of(*this, check) == "fault: off"; });
  }
  const auto port_of = [](const LoopbackServer& server) {
    return server.address().substr(server.address().find(':') + 1);
  };
  environment = {"TUOS_DB=dbname=tuos user=tuos", "PGHOST=127.0.0.1,127.0.0.1",
                 fmt::format("PGPORT={},{}", port_of(standby), port_of(primary))};
  standby.sql("SELECT pg_promote()");
  EXPECT_EQ(diagnosis_of(*this, "server on " + primary.address()), "fault: a second primary");
  primary.crash();
  EXPECT_THAT(diagnosis_of(*this, "server on " + primary.address()), HasSubstr("fault: cannot reach"));
}

TEST_F(Replication, AScanOfTheLogOutlivesAConflictWithRecovery) {
  ok("init");
  standby.sql("ALTER SYSTEM SET max_standby_streaming_delay = 0");
  standby.sql("SELECT pg_reload_conf()");
  const PostgresLog written(primary.url());
  LogWriter writer(written, {});
  // More than a socket holds, so that the query is still running while its first row is looked at.
  for (int count = 0; count < 40; ++count) {
    Event event{.type = "note", .body = "{}", .block = std::string(500'000, 'x')};
    writer.append(event);
  }
  writer.commit();
  catch_up();
  const PostgresLog log(standby.url());
  Position next = 1;
  log.scan_stored(log.size(), [&](const StoredEvent& stored) {
    EXPECT_EQ(stored.event.position, next++);
    if (stored.event.position > 1) return;
    primary.sql("DELETE FROM tuos.migrations WHERE number = 2");
    primary.sql("VACUUM tuos.migrations");
    primary.sql("CREATE TABLE public.flushed ()");
    wait_until([&] { return standby.value("SELECT (to_regclass('public.flushed') IS NULL)::text") == "false"; });
  });
  EXPECT_EQ(next, log.size() + 1);
}

TEST_F(Replication, AReaderThatFailsOverToALaggingStandbyStopsRatherThanMissEvents) {
  ok("init");
  catch_up();
  standby.sql("SELECT pg_wal_replay_pause()");
  wait_until([&] { return standby.value("SELECT pg_get_wal_replay_pause_state()") == "paused"; });
  import_one_day();
  const PostgresLog log(fmt::format("postgresql://tuos@{},{}/tuos", primary.address(), standby.address()));
  const Position size = log.size();
  const auto held = log.connect();
  primary.crash();
  EXPECT_THROW(log.read({.up_to = size}), Unavailable);
}

}  // namespace
}  // namespace tuos::testing
