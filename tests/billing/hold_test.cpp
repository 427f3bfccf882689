// What no scenario compares of holds: warnings, explanations, and a history against the same one with no order.

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

class HeldMarket : public FlatMarket {
 public:
  void hold(const std::string& rows, const std::string& at) const {
    ok(importing("order,action,first_interval_end,last_interval_end,charge,percent,account,borne_by\n" + rows, at));
  }
  void release(const std::string& rows, const std::string& at) const {
    ok(importing("release,order,action,period,percent,instalments\n" + rows, at));
  }
  void tag(const std::string& rows, const std::string& at) const {
    ok(importing("account,name,category,non_vatable,withholding_agent\n" + rows, at));
  }

  /// With `held` and `released` as one charge.
  Centavos sum_of_runs(const std::vector<std::string>& runs) const {
    Centavos total;
    for (const std::string& run : runs) {
      for (Record row : csv("statement lines " + run)) {
        if (row.at("charge") == "released") row["charge"] = "held";
        for (const auto& [line, amount] : by_line({row})) total[line] += amount;
      }
    }
    std::erase_if(total, [](const auto& line) { return line.second == 0; });
    return total;
  }

  static constexpr const char* june_25 = "2026-06-25 00:05,2026-06-26 00:00";
};

TEST_F(HeldMarket, OverlappingHoldsReleasedAtOtherRatesLeaveTheBillOfNoOrder) {
  tag("BAYO,Bayo,generator,yes,no\nCAPIZ,Capiz,customer,no,yes\n", "2026-06-01");
  trade("2026-06-25", 1237);
  ok(importing("charge,account,day,amount,reason,counterparty\nX-1,DAGAT,2026-06-25,-41007.13,Penalty,ALON\n",
               "2026-06-26"));
  ok("issue preliminary 2026-06 --at 2026-07-01");
  hold(
      fmt::format("H-1,hold,{0},all,33.3,DAGAT,customers\nH-2,hold,{0},all,21.7,,\nH-3,hold,{0},energy,45,BAYO,CAPIZ\n",
                  june_25),
      "2026-07-02");
  ok("issue final 2026-06 --at 2026-07-13");
  ok(importing("parameter,value,from\nvat_rate,15,2026-06-26\nwithholding_rate,5,2026-06-26\n", "2026-07-14"));
  release("R-1,H-1,release,2026-07,100,2\nR-2,H-2,release,2026-08,100,\nR-3,H-3,release,2026-07,100,\n", "2026-07-20");
  ok("issue final 2026-07 --at 2026-08-12");
  ok("issue final 2026-08 --at 2026-09-11");
  EXPECT_EQ(sum_of_runs({"2026-06-F", "2026-07-F", "2026-08-F"}), lines("statement lines 2026-06-P1"));
  for (const std::string run : {"2026-06-F", "2026-07-F"}) {
    ok("statement export " + run + " --out " + run);
    EXPECT_THAT(ok("statement check " + run), HasSubstr("all agree"));
  }
  ok("replay");
}

TEST_F(HeldMarket, ATagThatIsCorrectedUnderAWholeHoldChangesOnlyTheRelease) {
  trade("2026-06-25");
  hold(fmt::format("H-1,hold,{},,,,\n", june_25), "2026-07-02");
  release("R-1,H-1,release,2026-07,,\n", "2026-07-03");
  ok("issue final 2026-06 --at 2026-07-13");
  ok("issue final 2026-07 --at 2026-08-12");
  ok(
      importing("account,name,category,non_vatable,from\nBAYO,Bayo,generator,yes,2026-06-01\n"
                "BAYO,Bayo,generator,no,2026-06-26\n",
                "2026-08-13"));
  EXPECT_THAT(ok("status 2026-07 --at 2026-08-14"), HasSubstr("would change"));
  ok("issue adjustment 2026-07 --reason Tag --at 2026-08-14");
  // 12% of 288,000.
  EXPECT_EQ(lines("statement lines 2026-07-A1").at("BAYO vat"), -34'560'00);
}

TEST_F(HeldMarket, AReleaseOfAnUnbilledHoldIsFoundAndFollowsTheAdjustment) {
  bill_june();
  trade("2026-07-25");
  hold(fmt::format("H-1,hold,{},,,,\n", june_25), "2026-08-05");
  release("R-1,H-1,release,2026-07,,\n", "2026-08-05");
  const char* finding = "those of 2026-06 hold nothing under it";
  EXPECT_THAT(run("check 2026-07 --at 2026-08-11").out, HasSubstr(finding));
  EXPECT_THAT(run("issue final 2026-07 --at 2026-08-12").err, HasSubstr(finding));
  EXPECT_FALSE(lines("statement lines 2026-07-F").contains("CAPIZ released"));
  EXPECT_THAT(ok("status 2026-07 --at 2026-08-13"), HasSubstr(finding));

  ok("issue adjustment 2026-06 --reason Held --at 2026-08-14");
  EXPECT_THAT(ok("status 2026-07 --at 2026-08-14"),
              ::testing::AllOf(HasSubstr("would change"), Not(HasSubstr(finding))));
  EXPECT_THAT(ok("diff 2026-07-F"), HasSubstr("run of 2026-06-A1"));
  ok("issue adjustment 2026-07 --reason Released --at 2026-08-14");
  EXPECT_EQ(lines("statement lines 2026-07-A1").at("CAPIZ released"), -720'000'00);
  ok("replay");
}

TEST_F(HeldMarket, WithdrawingAFinalWhoseHoldWasReleasedIsCautioned) {
  trade("2026-06-25");
  hold(fmt::format("H-1,hold,{},,,,\n", june_25), "2026-07-02");
  release("R-1,H-1,release,2026-07,,\n", "2026-07-03");
  EXPECT_THAT(fails("issue final 2026-07 --at 2026-08-12"), HasSubstr("2026-06 has no final"));
  ok("issue final 2026-06 --at 2026-07-13");
  ok("issue final 2026-07 --at 2026-08-12");
  EXPECT_THAT(run("withdraw --run 2026-06-F --reason Slip --at 2026-08-13").err,
              HasSubstr("2026-07-F has released or cancelled what 2026-06 held"));
  EXPECT_THAT(ok("status 2026-07 --at 2026-08-13"), HasSubstr("2026-06 has no final"));
  ok("issue final 2026-06 --at 2026-08-13");
  EXPECT_THAT(ok("status 2026-07 --at 2026-08-14"), HasSubstr("no amount changes"));
}

TEST_F(HeldMarket, AHoldThatMovesToAnotherOrderIsAdjustedThoughNoLineChanges) {
  trade("2026-06-25");
  hold(fmt::format("H-1,hold,{},,50,,\n", june_25), "2026-07-02");
  ok("issue final 2026-06 --at 2026-07-13");
  hold(fmt::format("H-1,hold,{0},,20,,\nH-2,hold,{0},,30,,\n", june_25), "2026-07-14");
  EXPECT_THAT(ok("status 2026-06 --at 2026-07-15"), HasSubstr("what is on hold would change"));
  ok("issue adjustment 2026-06 --reason Split --at 2026-07-15");
  EXPECT_THAT(lines("statement lines 2026-06-A1"), ::testing::IsEmpty());
  release("R-1,H-2,release,2026-07,,\n", "2026-07-20");
  ok("issue final 2026-07 --at 2026-08-12");
  // 30% of 720,000.
  EXPECT_EQ(lines("statement lines 2026-07-F").at("CAPIZ released"), -216'000'00);
  ok("replay");
}

}  // namespace
}  // namespace tuos::testing
