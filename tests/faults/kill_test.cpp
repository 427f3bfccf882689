// Kills the program or PostgreSQL at a random point of each kind of write. TUOS_TRIALS sets the number of trials.

#include <unistd.h>

#include <chrono>
#include <csignal>

#include "tests/faults/loopback_server.hpp"
#include "tools/generator/random.hpp"

namespace tuos::testing {
namespace {

/// One write, on a copy of the database that the stage before it left.
struct Stage {
  std::string name;
  std::string command;
  std::string source;
  std::string before;
  std::string after;
  std::int64_t microseconds = 0;  ///< Only spreads the kills; nothing is asserted of it.
};

class Killing : public ::testing::Test, public Office {
 protected:
  /// A digest of what the log says, without the real times. Taking the lock waits out a writer that is still dying.
  std::string state(const std::string& database) const {
    Connection connection(server.url(database, "postgres"));
    connection.execute("SELECT pg_advisory_lock(1953853299, 1)");
    if (connection.query("SELECT to_regclass('tuos.events') IS NULL").integer(0, 0) != 0) return "";
    connection.execute("BEGIN; LOCK TABLE tuos.turn");
    return std::string(connection
                           .query("SELECT coalesce(md5(string_agg(md5(row(position, batch, type, subject, body, "
                                  "block)::text), '' ORDER BY position)), '') FROM tuos.events")
                           .bytes(0, 0));
  }

  void copy(const std::string& source, const std::string& name) {
    server.sql("DROP DATABASE IF EXISTS " + name + " WITH (FORCE)");
    server.sql(fmt::format("CREATE DATABASE {} OWNER tuos TEMPLATE {}", name, source));
    environment = {"TUOS_DB=" + server.url(name)};
  }

  void rehearse(const std::string& name, const std::string& command) {
    Stage stage{name, command, stages.empty() ? "template1" : stages.back().name};
    copy(stage.source, name);
    stage.before = state(name);
    const auto began = std::chrono::steady_clock::now();
    ok(command);
    stage.microseconds = (std::chrono::steady_clock::now() - began) / std::chrono::microseconds(1);
    stage.after = state(name);
    stages.push_back(stage);
  }

  /// Returns what became of the work.
  std::string trial(const Stage& stage, bool kills_server, Random& random) {
    copy(stage.source, "trial");
    if (stage.name == "rebuild") server.sql("DELETE FROM tuos_views.lines", "trial");
    const Running running = start(stage.command);
    // Half the kills aim near the commit.
    usleep(random.between(random.one_in(2) ? stage.microseconds * 4 / 5 : 0, stage.microseconds * 6 / 5));
    if (kills_server) {
      server.crash();
    } else {
      kill(running.process, SIGKILL);
    }
    const Outcome outcome = finish(running);
    if (kills_server) server.start();
    const bool acknowledged = outcome.status == 0;
    EXPECT_TRUE(acknowledged || outcome.status == (kills_server ? 4 : 128 + SIGKILL)) << outcome.status << outcome.err;
    const std::string found = state("trial");
    EXPECT_TRUE(found == stage.after || (found == stage.before && !acknowledged)) << outcome.err;
    if (acknowledged) ok("replay");
    // A second final is refused; every other repeat succeeds and adds nothing.
    EXPECT_EQ(run(stage.command).status, stage.name == "issue" && found == stage.after ? 1 : 0);
    EXPECT_EQ(state("trial"), stage.after);
    ok("verify");
    ok("replay");
    return acknowledged ? "acknowledged" : found == stage.before ? "absent" : "whole but unacknowledged";
  }

  LoopbackServer server;
  std::vector<Stage> stages;
};

TEST_F(Killing, LeavesWorkWhollyThereOrWhollyAbsentAndARetryDoesNotDoubleIt) {
  ok("generate --out market");
  write("market/payments.csv", "payment,member,amount,received\nB-1,BANAAG,5000000,2026-07-20\n");
  rehearse("migration", "init --at 2026-06-01");
  rehearse("import", "import market --at 2026-06-26");
  rehearse("issue", "issue final 2026-06 --at 2026-07-13");
  rehearse("payout", "payout 2026-06-F --at 2026-07-28");
  rehearse("rebuild", "rebuild");
  for (const Stage& stage : stages) ASSERT_EQ(stage.before == stage.after, stage.name == "rebuild");

  const char* asked = std::getenv("TUOS_TRIALS");
  std::map<std::string, int> outcomes;
  for (int seed = 0; seed < (asked != nullptr ? std::stoi(asked) : 10) && !HasFailure(); ++seed) {
    const Stage& stage = stages[seed % stages.size()];
    SCOPED_TRACE(fmt::format("seed {}: {}", seed, stage.command));
    Random random{static_cast<std::uint64_t>(seed)};
    ++outcomes[trial(stage, seed % 2 == 1, random)];
  }
  for (const auto& [outcome, count] : outcomes) fmt::print("{} trials: {}\n", count, outcome);
}

}  // namespace
}  // namespace tuos::testing
