#include "tests/support/flat_market.hpp"
#include "tests/support/served.hpp"

namespace tuos::testing {
namespace {

/// Under enforced controls a caution refuses, so `fails` shows both that it was raised and that it came before the
/// commit.
class Caution : public FlatMarket {
 public:
  void enforce() const { ok(importing("parameter,value,from\ncontrols,enforced,2025-01-01\n", "2026-06-01")); }
  std::string reading(const std::string& cells, const char* at) const {
    return importing("node,interval_end,mwh,estimated\nL-CAPIZ,2026-06-25 12:00," + cells + "\n", at);
  }
  std::string declaring(const char* node, const char* mwh) const {
    return importing(hourly_declaration(node, "CAPIZ", mwh), "2026-06-26 09:00");
  }
  std::int64_t line(const char* name) const { return value_in(lines("settle 2026-06"), name); }
};

TEST_F(Caution, WarnsAScriptAndRefusesOnlyWhenEnforcedUntilOverridden) {
  trade("2026-06-25");
  ok(reading("-2,no", "2026-06-27"));
  const std::string resend = "import day/readings.csv --at 2026-06-28";
  const std::string undoes = "said of 'L-CAPIZ' at 2026-06-25 12:00, and so undoes a later correction in 1 interval";
  EXPECT_THAT(fails(resend + " --dry-run", 0), HasSubstr(undoes));
  const Outcome warned = run(resend);
  EXPECT_EQ(warned.status, 0);
  EXPECT_THAT(warned.err, HasSubstr("warning: day/readings.csv, line 721: this puts back what event"));
  EXPECT_EQ(line("CAPIZ energy"), -720'000'00);
  EXPECT_EQ(run(resend).err, "");

  ok(reading("-2.1,no", "2026-06-29"));
  enforce();
  EXPECT_THAT(fails(resend), HasSubstr(undoes));
  EXPECT_THAT(fails(resend + " --yes"), HasSubstr("--override REASON"));
  fails(resend + " --override \" \"", 2);
  EXPECT_EQ(line("CAPIZ energy"), -719'600'00);
  ok(resend + " --override \"The test was wrong\" --actor ana");
  EXPECT_EQ(line("CAPIZ energy"), -720'000'00);
  EXPECT_EQ(cells("proposals", {"state", "done_by", "override_reason"}),
            "overridden ana (not authenticated) The test was wrong");
  EXPECT_THAT(ok(fmt::format("log show {}", head())), HasSubstr(undoes));
  ok("verify");
}

TEST_F(Caution, ControlsHoldFromTheirPlaceInTheLogAndAreNotWeakenedQuietly) {
  trade("2026-06-25");
  EXPECT_THAT(run(importing("parameter,value,from\ncontrols,enforced,2030-01-01\n", "2026-09-01")).err,
              HasSubstr("holds from now"));
  const std::int64_t setting = head();
  fails(reading("-3,yes", "2026-06-26"));
  EXPECT_THAT(fails(fmt::format("withdraw --event {} --reason Slip", setting)),
              HasSubstr("weakens controls from enforced"));
  const std::string weaken = importing("parameter,value,from\ncontrols,advisory,2020-01-01\n", "2026-06-26");
  EXPECT_THAT(fails(weaken), HasSubstr("weakens controls from enforced to advisory"));
  ok(weaken + " --override Agreed");
  ok(reading("-3,yes", "2026-06-26"));
  EXPECT_THAT(fails(importing("parameter,value,from\ncontrols,strict,2020-01-01\n", "2026-06-26")),
              HasSubstr("enforced"));
}

TEST_F(Caution, AWriteOrAReceiptDatedInTheFuture) {
  bill_june();
  enforce();
  EXPECT_THAT(fails("member hold ALON --reason Court --at 2099-07-20"),
              HasSubstr("this is dated 2099-07-20, and today is only"));
  const std::string receipt = "payment,member,amount,received\nP1,CAPIZ,100,2062-07-27 10:00\n";
  EXPECT_THAT(fails(importing(receipt, "2026-07-27")), HasSubstr("has not yet come"));
}

TEST_F(Caution, AnEstimateOverAnActualReading) {
  trade("2026-06-25");
  enforce();
  EXPECT_THAT(fails(reading("-3,yes", "2026-06-27")),
              HasSubstr("an estimate replaces the actual reading of 'L-CAPIZ' at 2026-06-25 12:00"));
  ok(reading("-3,yes", "2026-06-27") + " --override \"The meter was faulty\"");
  ok(reading("-3.5,yes", "2026-06-28"));
  ok(reading("-2.75,no", "2026-06-29"));
}

TEST_F(Caution, AnOldRegisterWouldGiveANodeBackToItsOldOwner) {
  trade("2026-06-25");
  enforce();
  const std::string transfer = "register transfer G-BAYO --to ALON --from 2026-06-25 --reason Sold --at 2026-06-27";
  ok(transfer);
  EXPECT_THAT(fails(transfer, 0), HasSubstr("already belongs to ALON"));
  EXPECT_THAT(fails("import day --at 2026-07-12"), HasSubstr("day/nodes.csv, line 3: this puts back what event"));
  EXPECT_EQ(line("ALON energy"), 1'152'000'00);
  EXPECT_THAT(fails("register transfer G-BAY --to ALON --from 2026-06-25 --reason Sold"),
              HasSubstr("not a registered node"));
  EXPECT_THAT(fails("register transfer G-BAYO --to ALLON --from 2026-06-25 --reason Sold"),
              HasSubstr("not a registered account"));
  fails("register transfer G-BAYO --to ALON --from 2026-06-25 --until 2026-06-24 --reason Sold", 2);
}

/// Rules 3.13.6(e): DAGAT's 1.5 MWh pass through CAPIZ's meter, which keeps 1 of its 2.5.
TEST_F(Caution, ARowWouldClearAColumnThatATransferKeeps) {
  trade("2026-06-25");
  const std::string days = "2026-06-25,2026-06-25\n";
  ok(importing("node,account,kind,region,capacity_mw,offtake,from,to\nL-DAGAT,DAGAT,customer,LUZON,60,L-CAPIZ," + days,
               "2026-06-26"));
  enforce();
  const std::string refusal =
      fails(importing("node,account,kind,region,from,to\nL-DAGAT,BAYO,customer,LUZON," + days, "2026-06-27"));
  EXPECT_THAT(refusal, HasSubstr("clears offtake (it was L-CAPIZ), capacity_mw (it was 60"));
  ok("register transfer L-DAGAT --to BAYO --from 2026-06-25 --reason \"New supplier\" --at 2026-06-27");
  EXPECT_EQ(line("CAPIZ energy"), -288'000'00);
  EXPECT_EQ(line("BAYO energy"), 288'000'00 - 432'000'00);
}

TEST_F(Caution, ARowWouldMakeANewMemberOrTakeAnAccountFromItsMember) {
  enforce();
  const std::string header = "account,name,category,member\nCAPIZ2,Capiz Two,customer,";
  EXPECT_THAT(fails(importing(header + "CAPIS\n", "2026-06-01")),
              HasSubstr("a new member 'CAPIS', which looks like 'CAPIZ'"));
  EXPECT_THAT(fails(importing(header + "OTHER\n", "2026-06-01")), HasSubstr("a new member 'OTHER'"));
  ok(importing(header + "CAPIZ\n", "2026-06-01"));
  EXPECT_THAT(fails(importing("account,name,category\nCAPIZ2,Capiz II,customer\n", "2026-06-02")),
              HasSubstr("clears member (it was CAPIZ)"));
  ok(importing("account,name,category\nEMBO,Embo,customer\n", "2026-06-02"));
}

TEST_F(Caution, ASecondPlantsDeclarationWouldEraseTheFirst) {
  trade("2026-06-25");
  ok("register transfer G-BAYO --to ALON --from 2026-06-25 --reason Sold --at 2026-06-26");
  enforce();
  write("first.csv", hourly_declaration("G-ALON", "CAPIZ", "12"));
  ok("import first.csv --at \"2026-06-26 08:00\"");
  const std::string second = declaring("G-BAYO", "6");
  EXPECT_THAT(fails(second), HasSubstr("this erases what ALON has with CAPIZ at G-ALON on 2026-06-25"));
  ok(second + " first.csv");
  EXPECT_EQ(line("CAPIZ contracts"), (12 + 6) * 24 * 1000'00);
}

TEST_F(Caution, ADeclarationLeftWithTheOldOwnerIsFoundAndCountsOnceWhenLoadedAgain) {
  trade("2026-06-25");
  const std::string declare = declaring("G-ALON", "12");
  ok(declare);
  EXPECT_THAT(run("register transfer G-ALON --to BAYO --from 2026-06-25 --reason Sold --at 2026-06-27").err,
              HasSubstr("stay with the old owner"));
  EXPECT_THAT(fails("check 2026-06", 3), HasSubstr("declaration, ALON to CAPIZ: the seller does not own its node"));
  ok(declare + " --reason \"Owner corrected\"");
  EXPECT_EQ(line("CAPIZ contracts"), 288'000'00);
  EXPECT_EQ(line("BAYO contracts"), -288'000'00);
  EXPECT_EQ(line("ALON contracts"), 0);
  ok("check 2026-06");
}

TEST_F(Caution, AReusedIdWouldMoveACharge) {
  const auto charging = [&](const char* id, const char* date) {
    return importing(fmt::format("charge,account,day,amount,reason\n{},CAPIZ,{},-500,Metering\n", id, date), date);
  };
  ok(charging("FEE", "2026-05-25"));
  enforce();
  ok(charging("FEE", "2026-05-24"));
  EXPECT_THAT(fails(charging("FEE", "2026-07-25")), HasSubstr("moves 'FEE' from period 2026-05 to 2026-07"));
  ok(charging("FEE-JULY", "2026-07-25"));
}

TEST_F(Caution, AnAdjustmentWouldLoseAResolvedDisputesInterest) {
  bill_june();
  enforce();
  ok("dispute open D-1 --period 2026-06 --account CAPIZ --reason Meter --at 2026-07-20");
  ok("dispute resolve D-1 --reason Award --at 2026-12-01");
  ok(reading("-0.5,no", "2026-12-02") + " --reason Award");
  EXPECT_THAT(fails("issue adjustment 2026-06 --reason D-1 --at 2026-12-04"),
              HasSubstr("any interest on D-1 would be lost"));
  ok("issue adjustment 2026-06 --dispute D-1 --at 2026-12-04");
  EXPECT_GT(lines("statement lines 2026-06-A1").at("CAPIZ interest"), 0);
}

TEST_F(Caution, ABankListWouldBeWrittenTwiceAndAnyCanBeReprinted) {
  bill_june();
  enforce();
  EXPECT_THAT(fails("payment list 2026-06-F"), HasSubstr("nothing has been paid out"));
  pay("P1", "CAPIZ", "806400", "2026-07-27 11:00");
  ok("payout 2026-06-F --out july.csv --at \"2026-07-28 09:00\"");
  EXPECT_THAT(fails("payout 2026-06-F --out twice.csv --at 2026-08-04"),
              HasSubstr("twice.csv is a COPY of the list of 2026-07-28"));
  EXPECT_FALSE(files_below(folder).contains("twice.csv"));
  pay("P2", "DAGAT", "1000", "2026-08-10 11:00");
  ok("payout 2026-06-F --out august.csv --at \"2026-08-10 12:00\"");

  EXPECT_EQ(cells("payment list 2026-06-F", {"value_date", "amount"}), "2026-07-28 806400.00; 2026-08-10 1000.00");
  EXPECT_THAT(fails("payment list 2026-06-F --out copy.csv"), HasSubstr("choose one with --payout"));
  EXPECT_THAT(fails("payment list 2026-06-F --payout 3"), HasSubstr("has no payout 3"));
  const std::string first = csv("payment list 2026-06-F").at(0).at("payout");
  EXPECT_THAT(fails("payment list 2026-06-F --out copy.csv --payout " + first, 0), HasSubstr("Nothing was paid"));
  EXPECT_EQ(read("copy.csv"), read("july.csv"));
}

class PricingErrorNotice : public FlatMarket {
 public:
  PricingErrorNotice() {
    ok(importing(
        "pricing_error,first_interval_end,last_interval_end,reason\nPEN-1,2026-06-25 00:05,2026-06-25 00:10,Bad data\n",
        "2026-06-25 00:20"));
    trade("2026-06-25");
  }

  Outcome rerun(const std::vector<const char*>& nodes, const char* time, int price) const {
    std::string text = "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,LMP,SCHED_MW\n";
    for (const char* node : nodes) text += fmt::format("2026-06-25 {},LUZON,{},{},0\n", time, node, price);
    return run(importing(text, "2026-06-28"));
  }

  const std::string issue = "issue final 2026-06 --at 2026-07-13";
  const std::vector<const char*> every{"G-ALON", "G-BAYO", "L-CAPIZ", "L-DAGAT"};
};

TEST_F(PricingErrorNotice, EndsOnlyWithAWholeRerun) {
  EXPECT_THAT(fails(issue), HasSubstr("PEN-1 has had no re-run prices in 2 intervals"));
  EXPECT_THAT(rerun({"G-ALON"}, "00:05", 900).err, HasSubstr("PEN-1 still stands"));
  EXPECT_THAT(fails(issue), HasSubstr("in 2 intervals"));
  EXPECT_EQ(rerun(every, "00:05", 900).status, 0);
  EXPECT_EQ(rerun(every, "00:10", 1000).status, 0);
  EXPECT_THAT(fails(issue), HasSubstr("in 1 interval (2026-06-25 00:10)"));
  EXPECT_EQ(rerun(every, "00:10", 800).status, 0);
  ok(issue);
  EXPECT_EQ(lines("statement lines 2026-06-F").at("ALON energy"), 864'000'00 - 3 * 100'00 - 3 * 200'00);
  ok("replay 2026-06-F");
}

TEST_F(PricingErrorNotice, EndsWithARecordedDecision) {
  EXPECT_THAT(fails("pricing-error end PEN-2 --reason Same"), HasSubstr("there is no pricing error notice PEN-2"));
  const std::string decide = "pricing-error end PEN-1 --reason \"The re-run changed nothing\" --at 2026-06-28";
  ok(decide);
  const std::int64_t decision = head();
  fails(decide, 0);
  ok(issue + " --dry-run");
  ok(fmt::format("withdraw --event {} --reason Early --at 2026-06-29", decision));
  EXPECT_THAT(fails(issue), HasSubstr("tuos pricing-error end"));
}

}  // namespace
}  // namespace tuos::testing
