#include "events/log_writer.hpp"
#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

class Identities : public FlatMarket {
 public:
  /// Records something, and gives its actor and person with what was said.
  std::pair<std::string, std::string> step(const std::string& options = "") {
    const Outcome outcome = run(fmt::format("member project CAPIZ --amount {} --reason Test {}", ++steps_, options));
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return {cells(fmt::format("log list --after {}", head() - 1), {"actor", "person"}), outcome.err};
  }

 private:
  int steps_ = 0;
};

TEST_F(Identities, TheLogNamesTheCheckedPersonAndNobodyElseLooksLikeOne) {
  const std::string ana = csv("token create ana --role operator").at(0).at("token");
  EXPECT_EQ(step("--actor ben"), std::pair(std::string("ben -"), std::string()));
  for (const std::string name : {"token ana", "Login ana", "_token:ana"}) {
    const auto [recorded, said] = step("--actor \"" + name + "\"");
    EXPECT_EQ(recorded, "unchecked: " + name + " -");
    EXPECT_THAT(said, HasSubstr("must not look like a checked name"));
  }
  environment = {"TUOS_DB=" + url(), "TUOS_TOKEN=" + ana};
  EXPECT_EQ(step(), std::pair(std::string("token ana token ana"), std::string()));
  EXPECT_THAT(step("--actor ben").second, HasSubstr("the log names token ana"));
  environment = {"TUOS_DB=" + url(), "TUOS_TOKEN=tuos_0000"};
  EXPECT_THAT(step("--actor cora").second,
              HasSubstr("not an operator's token that is in force, so the log names cora"));
  sql("CREATE ROLE elias LOGIN IN ROLE tuos");
  environment = {"TUOS_DB=" + url("elias")};
  EXPECT_EQ(step().first, "login elias login elias");
  EXPECT_EQ(cells("log list --person ana", {"actor"}), "token ana; token ana");
  EXPECT_EQ(cells("log list --person elias", {"actor"}), "login elias");
  EXPECT_THAT(run("log list --actor ana").err, HasSubstr("the filter is --person"));
}

TEST_F(Identities, TheLogsOwnerIsNobodyWhoeverOwnsTheDatabase) {
  sql("DO $$ BEGIN EXECUTE format('ALTER DATABASE %I OWNER TO postgres', current_database()); END $$");
  EXPECT_EQ(step("--actor ben").first, "ben -");
}

TEST_F(Identities, TheLogIsListedByWhenItWasRecorded) {
  const std::string since = fmt::format("log list --after {} ", head());
  const Date today = clock_now().date();
  step("--actor late --at 2026-07-01");
  step("--actor timely");
  EXPECT_EQ(cells(since + "--backdated", {"actor"}), "late");
  EXPECT_EQ(csv(since + "--recorded-from " + today.text() + " --recorded-to " + (today + 1).text()).size(), 2U);
  EXPECT_EQ(csv(since + "--recorded-to " + (today - 1).text()).size(), 0U);
  EXPECT_EQ(csv(since + "--recorded-from " + (today + 2).text()).size(), 0U);
  fails(since + "--recorded-from 2026-07-02 --recorded-to 2026-07-01", 2);
}

}  // namespace
}  // namespace tuos::testing
