// One measure of what a member owes, behind its maximum exposure and behind all that goes back to it.

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

class Owing : public FlatMarket {
 protected:
  std::string maximum_exposures() const { return cells("prudential --at 2027-01-05", {"member", "maximum_exposure"}); }
  void enforce() const { ok(importing("parameter,value,from\ncontrols,enforced,2026-01-01\n", "2026-06-27")); }
};

TEST_F(Owing, MaximumExposureFollowsABillToItsCorrectedMember) {
  bill_june();
  ok(importing("account,name,category,member\nCAPIZ,Capiz,customer,TAMA\n", "2026-07-14"));
  ok("issue adjustment 2026-06 --reason Member --at 2026-07-14");
  // 806,400 x 35 / 30.
  EXPECT_THAT(maximum_exposures(), ::testing::AllOf(HasSubstr("TAMA 940800.00"), HasSubstr("CAPIZ 0.00")));
}

TEST_F(Owing, ReserveSalesAreNotSetAgainstAnEnergyBill) {
  trade("2026-06-25");
  write("in/so.csv", "account,name,category\nSO,Grid,system-operator\n");
  write("in/apart.csv", "parameter,value,from\nreserve_billing,separate,2026-01-01\n");
  write("in/mw.csv", "node,reserve,interval_end,scheduled_mw\nL-CAPIZ,Fr,2026-06-25 12:00,1200\n");
  write("in/price.csv", "TIME_INTERVAL,REGION_NAME,COMMODITY_TYPE,PRICE\n2026-06-25 12:00,LUZON,Fr,9000\n");
  ok("import in --at 2026-06-26");
  ok("issue final 2026-06 --at 2026-07-13");
  ok("issue final 2026-06 --market reserve --at 2026-07-13");
  // It is paid 1,008,000 for reserve, whether or not it pays its 806,400.
  EXPECT_THAT(maximum_exposures(), HasSubstr("CAPIZ 940800.00"));
}

TEST_F(Owing, ALeaverKeepsSecurityForItsUnbilledTrading) {
  ok(importing("security,member,form,amount,from\nS-1,CAPIZ,cash,1000000,2026-01-01\n", "2026-01-01"));
  trade("2026-06-25");
  ok("member leave CAPIZ --from 2026-06-26 --reason Closing --at 2026-05-02");
  enforce();
  const std::string refund = "security refund S-1 --reference R-1 --at 2026-06-29 --amount ";
  EXPECT_THAT(fails(refund + "193600.01"),
              HasSubstr("PHP 0.01 would be left uncovered: CAPIZ owes PHP 806,400.00 of unbilled trading"));
  EXPECT_THAT(fails(importing("security,member,form,amount,from,to\nS-1,CAPIZ,cash,1000000,2026-01-01,2026-06-30\n",
                              "2026-06-29")),
              HasSubstr("would be left uncovered from 2026-07-01"));
  ok(refund + "193600");
}

TEST_F(Owing, APrepaymentIsKeptForUnbilledTradingAndForAPayeeOnHold) {
  trade("2026-06-25");
  pay("B-1", "DAGAT", "500000", "2026-06-26 10:00");
  enforce();
  const std::string refund = "payment refund DAGAT --reference R-1 --reason Asked --at 2026-06-29 --amount ";
  // Its day comes to 483,840.
  EXPECT_THAT(fails(refund + "20000"), HasSubstr("PHP 3,840.00 would be left uncovered"));
  ok("member hold DAGAT --reason Fraud --at 2026-06-28");
  EXPECT_THAT(fails(refund + "16160"), HasSubstr("the payouts of DAGAT are held"));
  ok("member release DAGAT --reason Cleared --at 2026-06-28");
  ok(refund + "16160");
}

TEST_F(Owing, ABuyerWithNoHistoryIsAssessedBeforeItTrades) {
  bill_june();
  for (const char* member : {"CAPIZ", "DAGAT"})
    ok(fmt::format("member project {} --amount 900000 --reason First --at 2026-07-14", member));
  ok(importing("account,name,category\nILOG,Ilog,customer\n", "2026-07-14"));
  EXPECT_THAT(ok("status --at 2026-07-15"), HasSubstr("tuos member project ILOG"));
  EXPECT_THAT(ok("prudential ILOG --at 2026-07-15"), HasSubstr("assessment due"));
  enforce();
  const std::string node =
      importing("node,account,kind,region,from\nL-ILOG,ILOG,customer,LUZON,2026-07-26\n", "2026-07-15");
  EXPECT_THAT(fails(node), HasSubstr("ILOG would begin to buy with no assessment"));
  ok("member project ILOG --amount 60000 --reason First --at 2026-07-15");
  ok(node);
  EXPECT_EQ(cells("notices --member ILOG --kind top-up --at 2026-07-15", {"amount"}), "70000.00");
}

}  // namespace
}  // namespace tuos::testing
