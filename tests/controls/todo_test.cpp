#include "tests/support/flat_market.hpp"
#include "tests/support/served.hpp"

namespace tuos::testing {
namespace {

class Todo : public FlatMarket {
 public:
  /// The items of some kinds, as "subject amount due step".
  std::string items(const std::string& options, const std::set<std::string>& kinds) const {
    std::vector<std::string> found;
    for (const Record& row : csv("todo " + options)) {
      if (kinds.contains(row.at("kind")))
        found.push_back(fmt::format("{} {} {} {}", row.at("subject"), row.at("amount"), row.at("due"), row.at("step")));
    }
    return joined(found, "; ");
  }
};

TEST_F(Todo, FollowsAMonthFromItsDataToTheBank) {
  EXPECT_EQ(items("--at 2026-06-01", {"data"}), "   tuos import PATH...");
  trade("2026-06-25");
  EXPECT_EQ(items("--at 2026-06-26", {"run"}), "2026-06  2026-07-02 tuos issue preliminary 2026-06");
  ok("issue preliminary 2026-06 --at 2026-07-02");
  EXPECT_THAT(cells("todo --at 2026-07-02", {"kind", "due", "not_before"}), HasSubstr("run 2026-07-13 2026-07-11"));
  EXPECT_EQ(items("--at 2026-07-02", {"notice"}),
            "CAPIZ 806400.00 2026-07-02 tuos notices --issue --member CAPIZ --kind margin-call; "
            "DAGAT 483840.00 2026-07-02 tuos notices --issue --member DAGAT --kind margin-call");
  EXPECT_EQ(items("--at 2026-07-02 --member CAPIZ", {"statement"}),
            "2026-06-P1  2026-07-09 tuos statement lines 2026-06-P1 --member CAPIZ");
  ok("issue final 2026-06 --at 2026-07-13");
  ok(importing("node,account,kind,from\nL-NEW,CAPIZ,customer,2026-06-26\n", "2026-07-13"));
  const std::string due_day = "--at \"2026-07-27 10:00\"";
  EXPECT_EQ(items(due_day, {"payment", "payout", "data"}),
            "2026-06-F 1290240.00 2026-07-27 15:00 tuos import PATH...; 2026-06-F 1290240.00 2026-07-28 tuos payout "
            "2026-06-F; "
            "2026-07  2026-08-03 tuos import PATH...");
  EXPECT_THAT(ok("status " + due_day), HasSubstr("2026-07-27 15:00"));
  pay("P1", "CAPIZ", "806400", "2026-07-27 11:00");
  // DAGAT's two days of interest are 241.92.
  EXPECT_EQ(items("--at 2026-07-28 --member DAGAT", {"overdue"}),
            "2026-06-F 484081.92 2026-07-27 15:00 tuos ledger history DAGAT");
  EXPECT_EQ(items("--at 2026-07-28 --member CAPIZ", {"overdue", "payment"}), "");
  const std::int64_t batch = head() + 1;
  ok("payout 2026-06-F --out bank.csv --at 2026-07-28");
  EXPECT_EQ(items("--at 2026-07-29", {"payout", "bank-list"}),
            fmt::format("2026-06-F payout {0} 806400.00 2026-07-28 tuos payout sent 2026-06-F --payout {0}", batch));
  EXPECT_THAT(fails("payout sent 2026-06-F --at 2026-07-27"), HasSubstr("check --at"));
  EXPECT_THAT(fails("payout sent 2026-06-F --payout 3"), HasSubstr("has no payout 3"));
  ok("payout sent 2026-06-F --at 2026-07-28");
  fails("payout sent 2026-06-F --at 2026-07-28", 0);
  EXPECT_EQ(items("--at 2026-07-29", {"bank-list"}), "");
  fails("todo --member NOBODY");
}

/// Six months from the notice for a revision, six from a decision to dispute it, and three from a resolution.
TEST_F(Todo, GivesEachStageOfADisputeItsOwnDeadline) {
  bill_june();
  const auto stage = [&](const std::string& options) { return items(options, {"dispute", "adjustment"}); };
  ok("dispute open D-1 --period 2026-06 --account CAPIZ --reason Meter --at 2026-07-20");
  EXPECT_EQ(stage("--at 2026-07-20"), "D-1  2027-01-20 tuos dispute decide D-1 --reason TEXT");
  ok("dispute decide D-1 --reject --reason Tested --at 2026-08-03");
  EXPECT_EQ(stage("--at 2026-08-03") + stage("--at 2026-08-03 --member DAGAT"), "");
  EXPECT_EQ(stage("--at 2026-08-03 --member CAPIZ"), "D-1  2027-02-03 tuos dispute lodge D-1 --reason TEXT");
  ok("dispute lodge D-1 --reason Flawed --at 2026-08-10");
  EXPECT_EQ(stage("--at 2026-08-10"), "D-1   tuos dispute resolve D-1 --reason TEXT");
  ok("dispute resolve D-1 --reason Award --at 2026-09-01");
  ok(importing("node,interval_end,mwh\nL-CAPIZ,2026-06-25 12:00,-2\n", "2026-09-10") + " --reason Award");
  EXPECT_THAT(stage("--at 2026-09-10"), HasSubstr("2026-06  2026-12-01 tuos issue adjustment 2026-06 --dispute D-1"));
  ok("issue adjustment 2026-06 --dispute D-1 --at 2026-09-10");
  EXPECT_EQ(stage("--at 2026-09-10"), "");
}

TEST_F(Todo, TellsABuyerOfItsDeclarationsAndNoOtherMember) {
  trade("2026-06-25");
  ok(importing(hourly_declaration("G-ALON", "CAPIZ", "12"), "2026-06-26 09:00"));
  const std::string buyer = make_token(*this, "member", "CAPIZ");
  const std::string other = make_token(*this, "member", "DAGAT");
  const Served site(*this, "--at \"2026-06-26 10:00\"");
  EXPECT_THAT(site.get(buyer, "/home").body,
              HasSubstr("/declarations/confirm?buyer=CAPIZ&amp;day=2026-06-25&amp;seller=ALON"));
  EXPECT_THAT(site.get(other, "/api/todo").body, Not(HasSubstr("CAPIZ")));
  EXPECT_EQ(site.get(other, "/api/todo?member=CAPIZ").status, 403);
  EXPECT_EQ(items("--at 2026-06-26", {"declaration"}), "");
  ok(importing("seller,buyer,confirmation_required\nALON,CAPIZ,yes\n", "2026-06-26"));
  EXPECT_THAT(items("--at 2026-06-26", {"declaration"}), HasSubstr("ALON to CAPIZ for 2026-06-25"));
  EXPECT_EQ(items("--at 2026-07-26 --member CAPIZ", {"declaration"}), "");
}

/// Ten working days before Wednesday 30 September is the 16th.
TEST_F(Todo, ListsExpiringSecurityAndWhatJoinersAndLeaversHaveLeft) {
  trade("2026-06-25");
  ok(
      importing("security,member,form,amount,from,to\nS1,CAPIZ,cash,900000,2026-01-01,2026-09-30\nS2,BAYO,cash,5000,"
                "2026-01-01,\n",
                "2026-06-01"));
  EXPECT_EQ(items("--at 2026-07-01", {"security"}), "");
  EXPECT_EQ(items("--at 2026-09-01", {"security"}), "CAPIZ 900000.00 2026-09-16 tuos import PATH...");
  ok(importing("security,member,form,amount,from\nS3,CAPIZ,cash,900000,2026-10-01\n", "2026-06-01"));
  EXPECT_EQ(items("--at 2026-09-01", {"security"}), "");

  ok(importing("account,name,category,from\nEMBO,Embo,customer,2026-07-26\n", "2026-06-01"));
  EXPECT_EQ(
      items("--at 2026-06-01 --member EMBO", {"joining"}),
      "EMBO  2026-07-25 tuos member project EMBO --amount PHP --reason TEXT; EMBO  2026-07-25 tuos import PATH...");
  ok("member leave BAYO --from 2026-06-25 --reason Notice --at 2026-05-01");
  EXPECT_EQ(items("--at 2026-06-01", {"leaving"}),
            "BAYO  2026-06-24 tuos register transfer G-BAYO --to ACCOUNT --from 2026-06-25 --reason TEXT");
  ok("register transfer G-BAYO --to ALON --from 2026-06-25 --reason Sold --at 2026-06-26");
  ok("issue final 2026-06 --at 2026-07-13");
  EXPECT_EQ(items("--at 2026-07-14", {"leaving"}),
            "BAYO 5000.00  tuos security refund S2 --amount 5000.00 --reference TEXT");
  ok("security refund S2 --amount 5000.00 --reference R-1 --at 2026-07-14");
  EXPECT_EQ(items("--at 2026-07-14", {"leaving"}), "");
}

}  // namespace
}  // namespace tuos::testing
