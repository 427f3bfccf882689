#include "tests/controls/two_persons.hpp"
#include "tests/support/served.hpp"

namespace tuos::testing {
namespace {

class Approval : public TwoPersons {};

TEST_F(Approval, AFinalNeedsAnotherAuthenticatedPerson) {
  ok("issue preliminary 2026-06 --at 2026-07-02");
  EXPECT_THAT(fails(issue + " --actor ana"), HasSubstr("--actor does not count"));
  be("ana");
  const std::string proposal = propose(issue);
  EXPECT_THAT(fails(issue, 5), HasSubstr("still waits"));
  EXPECT_THAT(ok("status --at 2026-07-13"), HasSubstr("tuos proposals " + proposal));
  EXPECT_THAT(ok("proposals " + proposal), HasSubstr("806,400.00"));
  EXPECT_THAT(ok("proposals --format csv " + proposal), HasSubstr("-806400.00"));
  EXPECT_THAT(fails("approve " + proposal + " --actor ben"), HasSubstr("another person must approve"));
  tokens["member"] = make_token(*this, "member", "ALON");
  tokens["guess"] = "tuos_0000";
  for (const char* other : {"member", "guess", "nobody"}) {
    be(other);
    EXPECT_THAT(fails("approve " + proposal), HasSubstr("TUOS_TOKEN"));
  }
  be("ben");
  EXPECT_THAT(fails("approve 7"), HasSubstr("there is no proposal 7"));
  ok("approve " + proposal);
  fails("approve " + proposal, 0);
  EXPECT_EQ(csv("runs").size(), 1U);
  be("ana");
  ok(issue);
  EXPECT_EQ(cells("proposals", {"step", "state", "proposed_by", "approved_by", "done_by"}),
            "final 2026-06 done token ana token ben token ana");
  EXPECT_THAT(fails("withdraw --reason Slip --event " + proposal), HasSubstr("was carried out"));
  ok("replay 2026-06-F");
  ok("verify");
}

TEST_F(Approval, LapsesWhenTheFiguresChangeAndNotOtherwise) {
  be("ana");
  const std::string first = propose(issue);
  be("ben");
  ok("approve " + first);
  ok(importing("node,interval_end,mwh\nL-CAPIZ,2026-06-25 12:00,-2.50001\n", "2026-06-28"));
  const Outcome lapsed = run(issue);
  EXPECT_EQ(lapsed.status, 5);
  EXPECT_THAT(lapsed.err, HasSubstr("proposal " + first + ", which has lapsed"));
  const std::string second = std::to_string(head());
  EXPECT_THAT(fails("approve " + first), HasSubstr("has lapsed"));
  be("ana");
  ok("approve " + second);
  trade("2026-06-26");
  ok(issue);
  EXPECT_EQ(lines("statement lines 2026-06-F").at("CAPIZ energy"), -720'000'01);
}

TEST_F(Approval, HoldsForTheCommandAsPeopleTypeItWithTheClockRunning) {
  by_both("issue final 2026-06");
  by_both("write-off 2026-06-F --member DAGAT --amount 100 --reference W1 --reason Closed");
  EXPECT_EQ(cells("proposals", {"state"}), "done; done");
}

TEST_F(Approval, CoversEveryStepThatMovesMoneyOrWeakensIt) {
  by_both(issue);
  pay("P1", "CAPIZ", "900000", "2026-07-27 11:00");
  const std::string payout = "payout 2026-06-F --out list.csv --at \"2026-07-28 09:00\"";
  const std::string proposal = propose(payout);
  EXPECT_FALSE(files_below(folder).contains("list.csv"));
  be("ben");
  ok("approve " + proposal);
  ok(payout);
  EXPECT_EQ(parse_csv(read("list.csv")).size(), 2U);
  by_both("payment refund CAPIZ --amount 93600 --reference OUT-1 --reason Overpaid --at 2026-07-29");
  by_both("write-off 2026-06-F --member DAGAT --amount 100 --reference W1 --reason Closed --at 2026-07-30");
  by_both(fmt::format("withdraw --event {} --reason Slip --at 2026-07-31", head() - 1));
  ok(importing("node,interval_end,mwh\nL-CAPIZ,2026-06-25 12:00,-2\n", "2026-08-01") + " --reason Test");
  by_both("issue adjustment 2026-06 --reason Test --at 2026-08-03");
  by_both("withdraw --run 2026-06-A1 --reason Slip --at 2026-08-04");
  by_both("token create cora --role operator");
  propose(fmt::format("withdraw --event {} --reason Slip", setting));
  by_both(importing("parameter,value,from\napprovers,1,2025-01-01\n", "2026-08-05"));
  ok("issue adjustment 2026-06 --reason Test --at 2026-08-06");
  ok("verify");
}

TEST_F(Approval, CanBeGivenOnTheSite) {
  be("ana");
  const std::string query = "?proposal=" + propose(issue);
  const Served site(*this, "");
  EXPECT_THAT(site.get(tokens["ben"], "/proposals").body, HasSubstr("/proposals" + query));
  EXPECT_THAT(site.get(tokens["ben"], "/proposals" + query).body, HasSubstr("806,400.00"));
  EXPECT_EQ(site.post(tokens["ana"], "/api/proposals/approve" + query).status, 422);
  EXPECT_EQ(site.post(tokens["ben"], "/api/proposals/approve" + query).status, 200);
  EXPECT_EQ(site.post(tokens["ana"], "/api/proposals/carry-out" + query).rows().at(0).at("run"), "2026-06-F");
  EXPECT_EQ(cells("proposals", {"approved_by", "done_by"}), "token ben token ana");
}

TEST_F(Approval, AnApprovalIsSpentOnce) {
  by_both(issue);
  by_both("withdraw --run 2026-06-F --reason Slip --at 2026-07-13");
  propose(issue);
}

TEST_F(Approval, ADatabaseLoginOfOnesOwnIsAPerson) {
  sql("CREATE ROLE dina LOGIN IN ROLE tuos; CREATE ROLE ana LOGIN IN ROLE tuos");
  be("ana");
  const std::string approve = "approve " + propose(issue);
  for (const char* same_or_shared : {"ana", "postgres", "tuos"}) {
    environment = {"TUOS_DB=" + url(same_or_shared)};
    fails(approve);
  }
  environment = {"TUOS_DB=" + url("dina")};
  ok(approve);
  ok(issue);
  EXPECT_EQ(cells("proposals", {"approved_by", "done_by"}), "login dina login dina");
}

}  // namespace
}  // namespace tuos::testing
