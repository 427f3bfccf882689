// The program as a newcomer gets it: installed, with its help, its manual page, its completion and the guides.

#include <filesystem>

#include "tests/faults/loopback_server.hpp"
#include "tests/support/manual_pages.hpp"
#include "tests/support/office.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/help.hpp"
#include "tools/io/cluster/postgres_programs.hpp"

namespace tuos::testing {
namespace {

class Package : public ::testing::Test, public Office {
 protected:
  /// Runs a script in the office's folder, with what was installed there first on the PATH.
  std::string shell(const std::string& script) {
    write("script.sh", "PATH=$PWD/installed/usr/bin:$PATH\n" + script);
    environment.push_back("BUILD=" + std::filesystem::path(TUOS_PROGRAM).parent_path().string());
    const std::string tuos = std::exchange(program, "bash");
    const Outcome outcome = run("-e script.sh");
    program = tuos;
    EXPECT_EQ(outcome.status, 0) << script << outcome.err;
    return outcome.out;
  }

  /// The service's files, and the guide that sets it up. service_stand_ins.sh does what only root and systemd could.
  void expect_a_running_market() {
    EXPECT_EQ(
        shell("dpkg-deb -e packed/tuos_*.deb control; cat control/conffiles; stat -c %a installed/etc/tuos/tuos.conf"),
        "/etc/tuos/tuos.conf\n600\n");
    EXPECT_EQ(shell(R"(mkdir -p fakes root/run/systemd/system
      for each in adduser systemctl; do printf '#!/bin/sh\necho %s "$@"\n' $each >fakes/$each; chmod +x fakes/$each; done
      ln -s /bin/false fakes/getent
      export PATH=$PWD/fakes DPKG_ROOT=$PWD/root
      control/postinst configure; control/prerm upgrade; control/postrm upgrade; control/prerm remove; control/postrm remove)"),
              "adduser --system --group --quiet --home /var/lib/tuos --no-create-home tuos\nsystemctl daemon-reload\n"
              "systemctl try-restart tuos.service\nsystemctl disable --now tuos.service\nsystemctl daemon-reload\n");
    EXPECT_EQ(
        shell(R"(sed "s|/usr/bin/tuos|$PWD/installed&|" installed/usr/lib/systemd/system/tuos.service >tuos.service
      systemd-analyze verify --man=no --recursive-errors=no ./tuos.service 2>&1)"),
        "");

    const LoopbackServer primary;
    primary.sql("DROP DATABASE tuos", "postgres");
    primary.sql("DROP ROLE tuos; CREATE ROLE admin LOGIN SUPERUSER; CREATE ROLE standby LOGIN REPLICATION", "postgres");
    const std::string rules = primary.folder() + "/data/pg_hba.conf";
    write_file(rules, "host all tuos 127.0.0.1/32 scram-sha-256\n" + read_file(rules));
    primary.sql("SELECT pg_reload_conf()", "postgres");
    std::string script = code_in(read("installed/usr/share/doc/tuos/docs/guides/run-a-market.md"));
    const std::string standby = "127.0.0.1:" + free_port();
    const std::string port = free_port();
    for (const auto& [theirs, ours] :
         {std::pair<std::string, std::string>("db1.market.example:5432", primary.address()),
          {"db2.market.example:5432", standby},
          {"billing.market.example", "127.0.0.1"},
          {"0.0.0.0", "127.0.0.1"},
          {"=443", "=" + port},
          {"/etc/tuos", path("installed/etc/tuos")},
          {"/var/lib/postgresql/15", primary.folder() + "/second"}}) {
      EXPECT_THAT(script, HasSubstr(theirs));
      for (auto at = script.find(theirs); at != std::string::npos; at = script.find(theirs, at + ours.size()))
        script.replace(at, theirs.size(), ours);
    }
    environment = {"TUOS_DB=", "FIRST=" + primary.folder(), "SECOND=" + standby,
                   "PROGRAMS=" + std::filesystem::path(postgres_program("pg_ctl")).parent_path().string()};
    const std::string said =
        shell(fmt::format("source '{}'\n{}", source_path("tests/tools/service_stand_ins.sh"), script));
    for (const char* expected : {"No fault was found", "server on 127.0.0.1", "tuos_worklist_up 1", "ana"})
      EXPECT_THAT(said, HasSubstr(expected));
    EXPECT_THAT(read("service/journal"), ::testing::AllOf(HasSubstr("read again"), HasSubstr("stopping")));
    EXPECT_EQ(primary.value("SHOW synchronous_standby_names", "postgres"), "*");
  }
};

TEST_F(Package, TheDebRunsTheDemoAndTheGuidesAsWritten) {
  environment = {"TUOS_DB="};
  const std::string depends = shell(
      R"(cpack --config "$BUILD/CPackConfig.cmake" -B packed >&2; dpkg-deb -x packed/tuos_*.deb installed; dpkg-deb -f packed/tuos_*.deb Depends)");
  for (const char* needed : {"adduser", "libpq5", "libhpdf", "libmicrohttpd", "libzip", "libdeflate"})
    EXPECT_THAT(depends, HasSubstr(needed));
  EXPECT_THAT(depends, Not(HasSubstr("postgresql")));
  EXPECT_EQ(shell("dpkg-deb -f packed/tuos_*.deb Recommends; tuos --version"),
            "postgresql (>= 15)\ntuos 0.3.0\nschema 4\ncalculation 3\n");
  EXPECT_THAT(shell("tuos demo"), HasSubstr("replays exactly"));
  const auto guide = [&](const std::string& name) {
    return shell(code_in(read("installed/usr/share/doc/tuos/docs/guides/" + name)));
  };
  const std::string billed = guide("bill-a-month.md");
  EXPECT_THAT(billed, HasSubstr("default"));
  // The guide has Banaag pay exactly its final.
  EXPECT_THAT(read("statements/BANAAG/statement.txt"),
              HasSubstr("You pay PHP " + group_thousands(parse_csv(read("payments.csv")).at(0).at("amount"))));
  EXPECT_THAT(guide("settle-a-dispute.md"), HasSubstr("bystander"));
  EXPECT_THAT(read("adjustments/BANAAG/statement.txt"), HasSubstr("You are paid"));
  const std::string statement = read("statements/BANAAG/statement.txt");
  EXPECT_THAT(guide("audit-a-statement.md"),
              HasSubstr(statement.substr(statement.find("\n\nYour net position") - 64, 64)));

  const std::string closed = shell("mkdir treasury; cd treasury\n" +
                                   code_in(read("installed/usr/share/doc/tuos/docs/guides/close-a-month.md")));
  EXPECT_THAT(closed, ::testing::AllOf(HasSubstr("Every centavo"), HasSubstr("closed to 2026-07-31"),
                                       Not(HasSubstr("failed"))));
  EXPECT_THAT(read("treasury/july.csv"), HasSubstr("expenses:bank-charges,6100,150.00"));
  EXPECT_THAT(read("treasury/payout.xml"), HasSubstr("<CtrlSum>1680000.00</CtrlSum>"));

  const std::string mended = shell("mkdir slips; cd slips\n" +
                                   code_in(read("installed/usr/share/doc/tuos/docs/guides/put-a-mistake-right.md")));
  EXPECT_THAT(mended, HasSubstr("BANAAG stands at PHP 0.00"));
  const Records again = parse_csv(read("slips/again.csv"));
  ASSERT_EQ(again.size(), 1U);
  EXPECT_EQ(again[0].at("amount"), parse_csv(read("slips/bank.csv")).at(0).at("amount"));

  const std::string checking = code_in(read("installed/usr/share/doc/tuos/docs/guides/check-your-bill.md"));
  EXPECT_THAT(shell("mkdir member; cd member\n" + checking), HasSubstr("It differs."));
  const Records causes = parse_csv(read("member/report/reconciliation-2026-06.csv"));
  EXPECT_EQ(causes.at(0).at("cause") + " " + causes.at(0).at("amount").substr(0, 5), "quantity 50658");
  EXPECT_THAT(read("member/report/notice-of-error-2026-06-BANAAG.txt"), HasSubstr("Send by    2026-12-14"));
  expect_a_running_market();
}

TEST_F(Package, InstallsAManualPageAndCompletionThatKnowEveryCommand) {
  shell(R"(cmake --install "$BUILD" --prefix "$PWD/installed/usr")");
  EXPECT_FALSE(path_exists(path("installed/etc")));
  const std::string manual = shell(R"(zcat installed/usr/share/man/man1/tuos.1.gz | sed 's/\\&//g; s/\\-/-/g')");
  for (const Operation& command : commands().all()) {
    const std::string words(command.name);
    EXPECT_THAT(ok(words + " --help"), HasSubstr("Example: tuos " + words));
    if (command.perform != nullptr) {
      EXPECT_THAT(manual, HasSubstr(".SS " + words + "\n"));
    }
  }
  EXPECT_EQ(shell(R"(source installed/usr/share/bash-completion/completions/tuos
    try() { COMP_WORDS=(tuos "$@"); COMP_CWORD=$#; _tuos || true; echo "${COMPREPLY[*]}"; }
    try iss; try --db x issue ''; try issue adjustment --di; try status --format j; try import '')"),
            "issue\npreliminary final adjustment\n--dispute\njson\n\n");
}

}  // namespace
}  // namespace tuos::testing
