// The program as a newcomer gets it: installed, with its help, its manual page, its completion and the guides.

#include <filesystem>
#include <sstream>

#include "tests/support/office.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/help.hpp"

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

  static std::string commands_in(const std::string& page) {
    std::istringstream lines(page);
    std::string script;
    bool inside = false;
    for (std::string line; std::getline(lines, line);) {
      if (inside && line != "```") script += line + "\n";
      if (line.starts_with("```")) inside = line == "```sh";
    }
    return script;
  }
};

TEST_F(Package, TheDebRunsTheDemoAndTheGuidesAsWritten) {
  environment = {"TUOS_DB="};
  const std::string depends = shell(
      R"(cpack --config "$BUILD/CPackConfig.cmake" -B packed >&2; dpkg-deb -x packed/tuos_*.deb installed; dpkg-deb -f packed/tuos_*.deb Depends)");
  for (const char* needed : {"postgresql (>= 15)", "libpq5", "libhpdf", "libmicrohttpd", "libzip", "libdeflate"})
    EXPECT_THAT(depends, HasSubstr(needed));
  EXPECT_THAT(shell("tuos demo"), HasSubstr("replays exactly"));
  const auto guide = [&](const std::string& name) {
    return shell(commands_in(read("installed/usr/share/doc/tuos/docs/guides/" + name)));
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
                                   commands_in(read("installed/usr/share/doc/tuos/docs/guides/close-a-month.md")));
  EXPECT_THAT(closed, ::testing::AllOf(HasSubstr("Every centavo"), HasSubstr("closed to 2026-07-31"),
                                       Not(HasSubstr("failed"))));
  EXPECT_THAT(read("treasury/july.csv"), HasSubstr("expenses:bank-charges,6100,150.00"));
  EXPECT_THAT(read("treasury/payout.xml"), HasSubstr("<CtrlSum>1680000.00</CtrlSum>"));

  const std::string mended = shell(
      "mkdir slips; cd slips\n" + commands_in(read("installed/usr/share/doc/tuos/docs/guides/put-a-mistake-right.md")));
  EXPECT_THAT(mended, HasSubstr("BANAAG stands at PHP 0.00"));
  const Records again = parse_csv(read("slips/again.csv"));
  ASSERT_EQ(again.size(), 1U);
  EXPECT_EQ(again[0].at("amount"), parse_csv(read("slips/bank.csv")).at(0).at("amount"));

  const std::string checking = commands_in(read("installed/usr/share/doc/tuos/docs/guides/check-your-bill.md"));
  EXPECT_THAT(shell("mkdir member; cd member\n" + checking), HasSubstr("It differs."));
  const Records causes = parse_csv(read("member/report/reconciliation-2026-06.csv"));
  EXPECT_EQ(causes.at(0).at("cause") + " " + causes.at(0).at("amount").substr(0, 5), "quantity 50658");
  EXPECT_THAT(read("member/report/notice-of-error-2026-06-BANAAG.txt"), HasSubstr("Send by    2026-12-14"));
}

TEST_F(Package, InstallsAManualPageAndCompletionThatKnowEveryCommand) {
  shell(R"(cmake --install "$BUILD" --prefix "$PWD/installed/usr")");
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
