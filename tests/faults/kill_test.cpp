// Kills the program or PostgreSQL at a random point of each kind of write. TUOS_TRIALS sets the number of trials.

#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <thread>

#include "domain/units.hpp"
#include "events/bytes.hpp"
#include "events/postgres/postgres_log.hpp"
#include "tests/faults/loopback_server.hpp"
#include "tests/support/served.hpp"
#include "tools/dev/generator/random.hpp"

namespace tuos::testing {
namespace {

/// One write, on a copy of the database that the stage before it left.
struct Stage {
  std::string name;
  std::string command;
  std::string source;
  std::string before;
  std::string after;
  int repeated = 0;               ///< Its exit status when it is run again.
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
    environment = {"TUOS_DB=" + server.url(name), "TUOS_KEEP_AFTER=1"};
  }

  void rehearse(const std::string& name, const std::string& command) {
    Stage stage{name, command, stages.empty() ? "template1" : stages.back().name};
    copy(stage.source, name);
    stage.before = state(name);
    const auto began = std::chrono::steady_clock::now();
    ok(command);
    stage.microseconds = (std::chrono::steady_clock::now() - began) / std::chrono::microseconds(1);
    stage.after = state(name);
    if (name != "preliminary") stage.repeated = run(command).status;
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
    // A repeat of what was done is refused, as a second final is, or succeeds and adds nothing.
    EXPECT_EQ(run(stage.command).status, found == stage.after ? stage.repeated : 0);
    EXPECT_EQ(state("trial"), stage.after);
    ok("verify");
    ok("replay");
    return acknowledged ? "acknowledged" : found == stage.before ? "absent" : "whole but unacknowledged";
  }

  void run_trials(int unless_asked) {
    for (const Stage& stage : stages) ASSERT_EQ(stage.before == stage.after, stage.name == "rebuild");
    std::map<std::string, int> outcomes;
    for (int seed = 0; seed < trials(unless_asked) && !HasFailure(); ++seed) {
      const Stage& stage = stages[seed % stages.size()];
      SCOPED_TRACE(fmt::format("seed {}: {}", seed, stage.command));
      Random random{static_cast<std::uint64_t>(seed)};
      ++outcomes[trial(stage, seed / stages.size() % 2 != seed % stages.size() % 2, random)];
    }
    for (const auto& [outcome, count] : outcomes) fmt::print("{} trials: {}\n", count, outcome);
  }

  static int trials(int unless_asked) {
    const char* asked = std::getenv("TUOS_TRIALS");
    return asked != nullptr ? std::stoi(asked) : unless_asked;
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
  run_trials(10);
}

/// Each of these also renews the snapshot.
TEST_F(Killing, AnActThatPutsTheBooksRightIsNeitherLostNorDoubled) {
  ok("generate --out . --history 1");
  write("part.csv", "payment,member,amount,received\nB-1,BANAAG,9000000,2026-07-20\nB-2,HIRAYA,5000,2026-07-20\n");
  rehearse("books", "import accounts.csv parameters.csv securities.csv 2026-06-charges.csv --at 2026-06-26");
  rehearse("preliminary", "issue preliminary 2026-06 --at 2026-07-02");
  rehearse("withdrawal", "withdraw --run 2026-06-P1 --reason Slip --at 2026-07-03");
  rehearse("issue", "issue final 2026-06 --at 2026-07-13");
  rehearse("receipts", "import part.csv --at 2026-07-20");
  rehearse("refund", "payment refund BANAAG --amount 100 --reference R-1 --reason Twice --at 2026-07-21");
  rehearse("hold", "member hold AMIHAN --reason Closed --at 2026-07-22");
  rehearse("payout", "payout 2026-06-F --at 2026-07-28");
  const std::string paid = server.value("SELECT max(position)::text FROM tuos.events WHERE type = 'payout'", "payout");
  rehearse("returned", "payment returned 2026-06-F-" + paid + " --reason Closed --at 2026-07-29");
  rehearse("release", "member release AMIHAN --reason Opened --at 2026-07-30");
  rehearse("reversal", "payment reverse B-2 --reason Returned --at 2026-07-31");
  rehearse("drawdown", "security draw S-HIRAYA --amount 2000 --reference D-1 --at 2026-08-03");
  write("rest.csv", "payment,member,amount,received\nB-3,HIRAYA,9000000,2026-08-04\n");
  rehearse("rest", "import rest.csv --at 2026-08-04");
  rehearse("restoration", "security restore S-HIRAYA --amount 500 --reference D-2 --reason Paid --at 2026-08-05");
  rehearse("waiver", "waive 2026-06-F --member LIWAYWAY --reference W-1 --reason Outage --at 2026-08-10");
  rehearse("write_off", "write-off 2026-06-F --member TALA --reference W-2 --reason Gone --at 2026-08-11");
  stages.erase(stages.begin(), stages.begin() + 2);
  run_trials(14);
}

/// An offer on its way, and its receipt if one came.
struct Flight {
  std::string file;
  Records receipt;
};

TEST_F(Killing, AnUploadWithAReceiptIsThereAndOneWithoutCanBeSentAgain) {
  constexpr int senders = 4;
  environment = {"TUOS_DB=" + server.url()};
  write("register/accounts.csv", "account,name,category\nALON,Alon,generator\n");
  write("register/nodes.csv", "node,account,kind,region,capacity_mw\nG,ALON,generator,LUZON,100\n");
  ok("import register --at 2026-06-01");
  const std::string token = make_token(*this, "member", "ALON");
  const std::string options = "--at 2026-06-26 --rate 1000000";
  std::optional<Served> site(std::in_place, *this, options);
  const auto send = [&](Flight& flight) {
    const WebAnswer answer = site.value().post(token, "/api/uploads?name=offer.csv", flight.file);
    if (answer.status == 200) flight.receipt = answer.rows();
    EXPECT_THAT(answer.status, ::testing::AnyOf(200, 503, 0)) << answer.body;
    return answer.status == 200;
  };
  std::atomic<int> centavos_offered = 0;
  std::map<std::string, int> outcomes;
  for (int seed = 0; seed < trials(6) && !HasFailure(); ++seed) {
    SCOPED_TRACE(fmt::format("seed {}", seed));
    Random random{static_cast<std::uint64_t>(seed)};
    std::array<std::vector<Flight>, senders> flights;
    std::vector<std::jthread> threads;
    for (std::vector<Flight>& own : flights) {
      threads.emplace_back([&] {
        do {
          own.push_back({fmt::format(
              "node,product,first_interval_end,last_interval_end,mw,price\nG,energy,{0} 10:05,{0} 11:00,100,{1}\n",
              (day("2026-06-27") + seed % 6).text(), Money{++centavos_offered}.text())});
        } while (send(own.back()));
      });
    }
    usleep(random.between(0, 60'000));
    seed % 2 == 0 ? site.value().crash() : server.crash();
    threads.clear();
    seed % 2 == 0 ? void(site.emplace(*this, options)) : server.start();
    Connection log(server.url());
    log.execute("BEGIN; LOCK TABLE tuos.turn; COMMIT");
    const auto times_recorded = [&](const Flight& flight) {
      return log
          .query("SELECT count(*) FROM tuos.events WHERE source_sha256 = decode($1, 'hex')",
                 {to_hex(sha256({flight.file}))})
          .integer(0, 0);
    };
    const PostgresLog whole(server.url());
    for (std::vector<Flight>& own : flights) {
      for (Flight& flight : own) {
        ++outcomes[!flight.receipt.empty()       ? "acknowledged"
                   : times_recorded(flight) == 0 ? "absent"
                                                 : "whole but unacknowledged"];
        if (flight.receipt.empty()) {
          ASSERT_TRUE(send(flight));
        }
        const Record& receipt = flight.receipt.at(0);
        EXPECT_EQ(to_hex(whole.head(std::stoll(receipt.at("position"))).root), receipt.at("root"));
        EXPECT_EQ(times_recorded(flight), 1);
      }
    }
  }
  ok("verify");
  for (const auto& [outcome, count] : outcomes) fmt::print("{} uploads: {}\n", count, outcome);
}

}  // namespace
}  // namespace tuos::testing
