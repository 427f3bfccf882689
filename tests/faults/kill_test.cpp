// Kills the program or PostgreSQL at a random point of each kind of write. TUOS_TRIALS sets the number of trials.

#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <sstream>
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
  std::string token;  ///< Of the person who takes the step, if any.
  std::string before;
  std::string after;
  std::string file;  ///< What it writes to `bank_file`, if anything.
  int status = 0;
  int repeated = 0;               ///< Its exit status when it is run again.
  std::int64_t microseconds = 0;  ///< Only spreads the kills; nothing is asserted of it.
};

const std::string bank_file = "for-bank/list.xml";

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
    std::filesystem::remove_all(path("for-bank"));
    make_folder(path("for-bank"));
  }

  /// Nothing else may lie in its folder.
  std::string file_for_bank() const {
    const auto files = files_below(path("for-bank"));
    EXPECT_EQ(files.size(), path_exists(path(bank_file)) ? 1 : 0);
    return files.empty() ? "" : files.begin()->second;
  }

  /// The position of the latest event of a type, after the last stage.
  std::string latest(const std::string& type) const {
    return server.value("SELECT max(position)::text FROM tuos.events WHERE type = '" + type + "'", stages.back().name);
  }

  /// Makes a database for the first stage to start from.
  void prepare(const std::vector<std::string>& commands) {
    copy("template1", first_source = "prepared");
    for (const std::string& command : commands) ok(command);
  }

  Outcome interrupt(const std::string& command, std::int64_t microseconds, bool kills_server, Random& random) {
    const Running running = start(command);
    // Half the kills aim near the commit.
    usleep(random.between(random.one_in(2) ? microseconds * 4 / 5 : 0, microseconds * 6 / 5));
    if (kills_server) {
      server.crash();
    } else {
      kill(running.process, SIGKILL);
    }
    Outcome outcome = finish(running);
    if (kills_server) server.start();
    return outcome;
  }

  void rehearse(const std::string& name, const std::string& command, const std::string& token = "", int status = 0) {
    Stage stage{.name = name,
                .command = command,
                .source = stages.empty() ? first_source : stages.back().name,
                .token = token,
                .status = status};
    copy(stage.source, name);
    environment.push_back("TUOS_TOKEN=" + token);
    stage.before = state(name);
    const auto began = std::chrono::steady_clock::now();
    const Outcome outcome = run(command);
    stage.microseconds = (std::chrono::steady_clock::now() - began) / std::chrono::microseconds(1);
    if (outcome.status != status) throw std::runtime_error(command + ": " + outcome.err);
    stage.after = state(name);
    stage.file = file_for_bank();
    if (name != "preliminary") stage.repeated = run(command).status;
    stages.push_back(stage);
  }

  /// Returns what became of the work.
  std::string trial(const Stage& stage, bool kills_server, Random& random) {
    copy(stage.source, "trial");
    if (stage.name == "rebuild") server.sql("DELETE FROM tuos_views.lines", "trial");
    environment.push_back("TUOS_TOKEN=" + stage.token);
    const Outcome outcome = interrupt(stage.command, stage.microseconds, kills_server, random);
    const bool acknowledged = outcome.status == stage.status;
    // With 6 it says that the step was recorded, and that something after that failed.
    const bool claimed = acknowledged || outcome.status == 6;
    EXPECT_TRUE(claimed || outcome.status == (kills_server ? 4 : 128 + SIGKILL)) << outcome.status << outcome.err;
    const std::string found = state("trial");
    EXPECT_TRUE(found == stage.after || (found == stage.before && !claimed)) << outcome.err;
    // The bank never gets a file for what the books lack, nor a part of one.
    const std::string file = file_for_bank();
    EXPECT_TRUE(file.empty() ? stage.file.empty() || !acknowledged : file == stage.file && found == stage.after);
    if (acknowledged) ok("replay");
    // A repeat of what was done is refused, as a second final is, or succeeds and adds nothing.
    EXPECT_EQ(run(stage.command).status, found == stage.after ? stage.repeated : stage.status);
    EXPECT_EQ(file_for_bank(), stage.file);
    EXPECT_EQ(state("trial"), stage.after);
    ok("verify");
    ok("replay");
    return acknowledged ? "acknowledged" : found == stage.before ? "absent" : "whole but unacknowledged";
  }

  void run_trials(int unless_asked) {
    for (const Stage& stage : stages) ASSERT_EQ(stage.before == stage.after, stage.name == "rebuild") << stage.name;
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
  std::string first_source = "template1";
  std::vector<Stage> stages;
};

TEST_F(Killing, LeavesWorkWhollyThereOrWhollyAbsentAndARetryDoesNotDoubleIt) {
  ok("generate --out market");
  write("market/payments.csv", "payment,member,amount,received\nB-1,BANAAG,5000000,2026-07-20\n");
  rehearse("migration", "init --at 2026-06-01");
  rehearse("import", "import market --at 2026-06-26");
  rehearse("issue", "issue final 2026-06 --at 2026-07-13");
  rehearse("payout", "payout 2026-06-F --at 2026-07-28");
  rehearse("publication", "publish 2026-06 --out public --at 2026-07-28");
  rehearse("rebuild", "rebuild");
  run_trials(12);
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
  rehearse("returned", "payment returned 2026-06-F-" + latest("payout") + " --reason Closed --at 2026-07-29");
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

/// ALON sells to CAPIZ for 1,120,000 and to DANAO for 560,000, with VAT. June has its final.
class KillingTheTreasury : public Killing {
 protected:
  KillingTheTreasury() {
    write("given/accounts.csv",
          "account,name,category\nALON,Alon,generator\nCAPIZ,Capiz,customer\nDANAO,Danao,customer\n");
    write("given/rate.csv", "parameter,value,from\ninterest_rate,6,2021-01-01\n");
    write("given/charges.csv",
          "charge,account,day,amount,reason,counterparty\nC-1,ALON,2026-06-10,1000000,Supply,CAPIZ\n"
          "C-2,ALON,2026-06-10,500000,Supply,DANAO\n");
    write("given/bank.csv",
          "bank_account,holder,bank,name\n001122,OPERATOR,EXBKPHMM,The Operator\n555000,ALON,EXBKPHMM,Alon\n"
          "777000,CAPIZ,EXBKPHMM,Capiz\n");
    write("given/contacts.csv",
          "contact_of,email\nALON,alon@example.com\nCAPIZ,capiz@example.com\nDANAO,danao@example.com\n");
    prepare({"import given --at 2026-07-01", "issue final 2026-06 --at 2026-07-13"});
  }

  std::string importing_statement(const std::string& name, const std::string& rows) const {
    write(name, "statement_of,booked,amount,balance,reference,text\n" + rows);
    return "import " + name;
  }

  std::string entry(const std::string& reference) const {
    for (const Record& row : csv("bank entries")) {
      if (row.at("reference") == reference) return row.at("entry");
    }
    throw std::runtime_error("there is no entry " + reference);
  }
};

TEST_F(KillingTheTreasury, AStatementAMatchAPaymentFileOrACloseIsNeitherLostNorDoubled) {
  const std::string quoted = csv("statement lines 2026-06-F --account CAPIZ").at(0).at("statement");
  rehearse("statement", importing_statement("first.csv", "001122,2026-07-27 10:15,1130000,1130000,FT1," + quoted +
                                                             "\n001122,2026-07-27 11:40,560000,1690000,FT2,Cheque\n") +
                            " --at 2026-07-28");
  EXPECT_EQ(csv("bank entries --unmatched").size(), 1U);
  const std::string cheque = entry("FT2");
  rehearse("mismatch", "bank match " + cheque + " --member CAPIZ --at 2026-07-28");
  rehearse("unmatch", "bank unmatch " + cheque + " --reason Wrong --at 2026-07-28");
  rehearse("match", "bank match " + cheque + " --member DANAO --at 2026-07-28");
  rehearse("payout", "payout 2026-06-F --at 2026-07-28 --out " + bank_file);
  EXPECT_THAT(stages.back().file, HasSubstr("<CtrlSum>1680000.00</CtrlSum>"));
  const std::string list = "WESM-LIST-" + latest("payout");
  rehearse("sent", "payout sent 2026-06-F --at 2026-07-28");
  rehearse("debits", importing_statement("second.csv", "001122,2026-07-28 14:00,-1680000,10000,FT3," + list +
                                                           "\n001122,2026-07-31 16:00,-150,9850,FT4,Fee\n") +
                         " --at 2026-08-03");
  rehearse("charge", "bank match " + entry("FT4") + " --as charge --at 2026-08-03");
  rehearse("closing", "close 2026-07 --at 2026-08-03");
  rehearse("reopening", "close reopen 2026-07 --reason Soon --at 2026-08-04");
  rehearse("refund",
           "payment refund CAPIZ --amount 9000 --reference R-1 --reason Over --at 2026-08-05 --out " + bank_file);
  run_trials(9);
}

TEST_F(KillingTheTreasury, AProposalItsAnswerOrItsCarryingOutIsNeitherLostNorDoubled) {
  const auto token_of = [&](const std::string& name) {
    return csv("token create " + name + " --role operator").at(0).at("token");
  };
  const std::string ana = token_of("ana");
  const std::string ben = token_of("ben");
  write("last/paid.csv", "payment,member,amount,received\nB-1,CAPIZ,1120000,2026-07-20\n");
  write("last/two.csv", "parameter,value,from\napprovers,2,2026-01-01\n");
  ok("import last --at 2026-07-21");
  constexpr int proposed = 5;
  rehearse("doubtful", "write-off 2026-06-F --member DANAO --reference W-1 --reason Gone --at 2026-07-28", ana,
           proposed);
  rehearse("rejection", "reject " + latest("proposal") + " --reason No --at 2026-07-28", ben);
  rehearse("proposal", "payout 2026-06-F --at 2026-07-28", ana, proposed);
  const std::string proposal = latest("proposal");
  rehearse("approval", "approve " + proposal + " --at 2026-07-28", ben);
  rehearse("execution", "proposals carry-out " + proposal + " --out " + bank_file, ana);
  rehearse("revocation", "token revoke ben --at 2026-07-29", ana);
  run_trials(5);
}

TEST_F(KillingTheTreasury, ADecisionAboutAMemberIsNeitherLostNorDoubled) {
  write("evidence.txt", "The meter's test report");
  rehearse("dispute",
           "dispute open D-1 --period 2026-06 --account CAPIZ --reason Meter --attach evidence.txt --at 2026-07-15");
  rehearse("decision", "dispute decide D-1 --uphold --reason Tested --at 2026-07-16");
  write("less.csv", "charge,account,day,amount,reason,counterparty\nC-1,ALON,2026-06-10,900000,Supply,CAPIZ\n");
  rehearse("correction", "import less.csv --reason Tested --at 2026-07-17");
  rehearse("adjustment", "issue adjustment 2026-06 --dispute D-1 --at 2026-07-20");
  rehearse("notices", "notices --issue --at 2026-07-28");
  rehearse("funds", "funds 2026-06-F --amount 5000 --reference F-1 --reason Board --at 2026-07-29");
  rehearse("deferral", "defer 2026-06-F --member DANAO --first-due 2026-08-25 --reason Order --at 2026-07-30");
  rehearse("suspension", "member suspend CAPIZ --reason Unpaid --at 2026-07-31");
  rehearse("reinstatement", "member reinstate CAPIZ --reason Order --at 2026-08-03");
  rehearse("contact", "member contact ALON --email treasurer@example.com --at 2026-08-03");
  run_trials(2);
}

/// A mail may go twice, but only the one that was under way, and under the same Message-ID.
TEST_F(KillingTheTreasury, EveryMailIsSentAndItsDeliveryIsRecordedOnce) {
  make_folder(path("box"));
  const std::string tuos = std::exchange(program, "/usr/bin/python3");
  const Running smtp = start(fmt::format("\"{}\" box", source_path("tests/mail/smtp_server.py")));
  const std::shared_ptr<void> stopper(nullptr, [&](void*) {
    kill(smtp.process, SIGKILL);
    finish(smtp);
  });
  program = tuos;
  const std::string send =
      "mail send --at 2026-07-30 --smtp smtp://127.0.0.1:" + await_line(smtp.output + ".out", "port ");
  const auto fill_outbox = [&] {
    copy(first_source, "trial");
    ok("mail start --from billing@market.example --at 2026-07-14");
    ok("notices --issue --at 2026-07-28");
    write("box/mails", "");
    return csv("mail list").size();
  };
  const auto recorded = [&] {
    return std::stoul(server.value("SELECT count(*)::text FROM tuos.events WHERE type = 'mailing'", "trial"));
  };
  // The log's other events name the database, which is a new one each time.
  const auto deliveries = [&] {
    return server.value(
        "SELECT string_agg(concat_ws(' ', position, type, subject, body), '; ' ORDER BY position) FROM tuos.events "
        "WHERE position > (SELECT max(position) FROM tuos.events WHERE type = 'notice')",
        "trial");
  };
  const auto delivered = [&] {
    std::multiset<std::string> ids;
    std::istringstream lines(read("box/mails"));
    for (std::string line; std::getline(lines, line);) ids.insert(Json::parse(line)["id"].text());
    return std::pair(std::set(ids.begin(), ids.end()).size(), ids.size());
  };
  const std::size_t letters = fill_outbox();
  ASSERT_GT(letters, 1U);
  const auto began = std::chrono::steady_clock::now();
  ok(send);
  const std::int64_t microseconds = (std::chrono::steady_clock::now() - began) / std::chrono::microseconds(1);
  const std::string whole = deliveries();
  std::map<std::string, int> outcomes;
  for (int seed = 0; seed < trials(2) && !HasFailure(); ++seed) {
    SCOPED_TRACE(fmt::format("seed {}", seed));
    Random random{static_cast<std::uint64_t>(seed)};
    fill_outbox();
    const Outcome outcome = interrupt(send, microseconds, seed % 2 != 0, random);
    EXPECT_THAT(outcome.status, ::testing::AnyOf(0, seed % 2 != 0 ? 4 : 128 + SIGKILL)) << outcome.err;
    state("trial");
    const std::size_t before = recorded();
    EXPECT_LE(before, delivered().first);
    EXPECT_TRUE(outcome.status != 0 || before == letters);
    wait_until([&] { return server.value("SELECT count(*)::text FROM pg_locks WHERE locktype = 'advisory'") == "0"; });
    ok(send);
    EXPECT_EQ(deliveries(), whole);
    const auto [different, all] = delivered();
    EXPECT_EQ(different, letters);
    EXPECT_LE(all, letters + 1);
    ok("verify");
    ++outcomes[all > letters ? "one sent again" : before == letters ? "all recorded" : "the rest sent later"];
  }
  for (const auto& [outcome, count] : outcomes) fmt::print("{} trials: {}\n", count, outcome);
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
