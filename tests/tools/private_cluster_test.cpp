#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>

#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

class PrivateFolder : public ::testing::Test, public Office {
 protected:
  PrivateFolder() { environment = {"TUOS_DB=", "PGHOST=/nowhere", "PGPORT=1", "PGUSER=nobody"}; }

  std::string ask(const std::string& query, const std::string& options = "") const {
    return ok(options + " with-db -- psql -U postgres -XAtc \"" + query + "\"");
  }

  /// Starts a command that keeps the cluster in use until it is killed or its sign is removed, and
  /// waits for the server.
  Running hold(const std::string& sign = "held") const {
    const Running running = start(
        fmt::format("with-db -- sh -c \"touch {0}; while kill -0 $PPID && test -e {0}; do sleep 0.05; done\"", sign));
    while (!path_exists(path(sign))) usleep(1000);
    return running;
  }

  void wait_until_stopped() const { flock(File(path("tuos-data/server.lock"), O_RDONLY).descriptor(), LOCK_EX); }
};

TEST_F(PrivateFolder, IsClosedDurableAndStoppedAfterwardsEvenUnderALongPathWithSpaces) {
  const std::string deep = std::string(120, 'x') + "/it's a folder, with spaces/" + std::string(120, 'y');
  const std::string option = "--db \"" + deep + "\"";
  ok("init " + option);
  EXPECT_EQ(ask("SELECT current_setting('listen_addresses'), current_setting('fsync'), "
                "current_setting('synchronous_commit'), "
                "current_setting('unix_socket_permissions'), (SELECT rolsuper FROM pg_roles WHERE rolname = 'tuos')",
                option),
            "|on|on|0700|f\n");
  EXPECT_EQ(std::filesystem::status(path(deep)).permissions(), std::filesystem::perms::owner_all);
  EXPECT_FALSE(path_exists(path(deep + "/data/postmaster.pid")));
}

TEST_F(PrivateFolder, WorksForAnOrdinaryUser) {
  if (geteuid() == 0) {
    user = SystemUser{65'534, 65'534};
    std::filesystem::copy_file(program, path("tuos"));
    program = path("tuos");
    ASSERT_EQ(chown(folder.c_str(), user->uid, user->gid), 0);
  }
  write("holidays.csv", "holiday,name\n2030-01-01,New Year\n");
  ok("import holidays.csv");
  EXPECT_THAT(ok("log list --subject 2030-01-01"), HasSubstr("holidays.csv"));
}

TEST_F(PrivateFolder, ServesManyCommandsAtOnceFromTheFirstOn) {
  std::vector<Running> commands;
  for (int i = 1; i <= 6; ++i) {
    write(fmt::format("{}.csv", i), fmt::format("holiday,name\n2030-01-0{},Some day\n", i));
    commands.push_back(start(fmt::format("import {}.csv", i)));
  }
  for (const Running& command : commands) {
    const Outcome outcome = finish(command);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
  }
  EXPECT_FALSE(path_exists(path("tuos-data/data/postmaster.pid")));
  EXPECT_EQ(ask("SELECT count(*), count(DISTINCT subject) FROM tuos.events WHERE subject LIKE '2030-%' OR subject = "
                "'final_days'"),
            "7|7\n");
  ok("verify");
}

TEST_F(PrivateFolder, IsStoppedWhenItsLastUserIsKilled) {
  ok("init");
  const Running holder = hold();
  ok("log head");
  EXPECT_TRUE(path_exists(path("tuos-data/data/postmaster.pid")));
  kill(holder.process, SIGKILL);
  finish(holder);
  wait_until_stopped();
  EXPECT_FALSE(path_exists(path("tuos-data/data/postmaster.pid")));
}

TEST_F(PrivateFolder, OutlivesItsFirstUserAndIsStillStoppedWhenTheLastIsKilled) {
  ok("init");
  for (const bool first_is_killed : {false, true}) {
    const Running first = hold("first");
    const Running last = hold("last");
    const std::string server = read("tuos-data/data/postmaster.pid");
    if (first_is_killed) kill(first.process, SIGKILL);
    std::filesystem::remove(path("first"));
    finish(first);
    ok("log head");
    EXPECT_EQ(read("tuos-data/data/postmaster.pid"), server);
    kill(last.process, SIGKILL);
    finish(last);
    wait_until_stopped();
    EXPECT_FALSE(path_exists(path("tuos-data/data/postmaster.pid")));
    std::filesystem::remove(path("last"));
  }
}

TEST_F(PrivateFolder, LosesNothingWhenTheServerCrashes) {
  ok("init");
  const Running holder = hold();
  import_one_day();
  const std::string before = ok("log head");
  kill(std::stoi(read("tuos-data/data/postmaster.pid")), SIGKILL);
  wait_until_stopped();
  // After a reboot the stale number may belong to any live process.
  write("tuos-data/data/postmaster.pid", "1\n");
  EXPECT_EQ(ok("log head"), before);
  ok("verify");
  kill(holder.process, SIGKILL);
  finish(holder);
  wait_until_stopped();
}

TEST_F(PrivateFolder, IsNotMadeByAQuestionOrOverOtherFilesButIsFinishedAfterACrash) {
  EXPECT_EQ(run("status").status, 4);
  EXPECT_FALSE(path_exists(path("tuos-data")));
  write("documents/letter.txt", "Dear member");
  EXPECT_THAT(run("init --db documents").err, HasSubstr("holds something other than a Tuos database"));
  write("tuos-data/gate.lock", "");
  write("tuos-data/data.new/PG_VERSION", "half made");
  EXPECT_THAT(ok("init"), HasSubstr("ready"));
}

}  // namespace
}  // namespace tuos::testing
