// A debt that is written off lies dormant (Rules 3.14.7, 2.8.2).

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

/// DAGAT has paid its 483,840, and the sellers have shared it three to one. CAPIZ has paid nothing of its 806,400.
class WriteOffs : public FlatMarket {
 protected:
  WriteOffs() {
    bill_june();
    pay("B-1", "DAGAT", "483840", "2026-07-27 10:00");
    ok("payout 2026-06-F --at 2026-07-28");
  }

  /// With 37 days of interest at 201.60 a day.
  const std::string write_off = "write-off 2026-06-F --member CAPIZ --reference W-1 --reason Insolvent --at 2026-09-01";

  std::string dormant() const {
    return cells("ledger written-off --at 2026-12-01", {"member", "principal", "interest", "borne"});
  }
  std::string balances() const {
    return cells("ledger balances --at 2026-12-01", {"member", "owes", "prepaid", "owed"});
  }
  void adjust(const std::string& readings) const {
    ok(importing("node,interval_end,mwh\n" + readings, "2026-09-10") + " --reason Test");
    ok("issue adjustment 2026-06 --reason Test --at 2026-09-10");
  }
};

TEST_F(WriteOffs, DrawNoInterestAndNoNotice) {
  ok(write_off);
  EXPECT_EQ(dormant(), "ALON 0.00 0.00 604800.00; BAYO 0.00 0.00 201600.00; CAPIZ 806400.00 7459.20 0.00");
  EXPECT_EQ(balances(), "");
  EXPECT_THAT(csv("notices --member CAPIZ --at 2026-12-01"), ::testing::IsEmpty());
}

TEST_F(WriteOffs, ALaterCreditLowersTheDebtAndNoMoneyMoves) {
  ok(write_off);
  // 2 MWh less from ALON to CAPIZ is 2,240 with VAT.
  adjust("G-ALON,2026-06-25 12:00,1\nL-CAPIZ,2026-06-25 12:00,-0.5\n");
  EXPECT_EQ(dormant(), "ALON 0.00 0.00 602560.00; BAYO 0.00 0.00 201600.00; CAPIZ 804160.00 7459.20 0.00");
  EXPECT_EQ(balances(), "");
  EXPECT_THAT(ok("payout 2026-06-A1 --at 2026-09-22"), HasSubstr("nothing to pay out"));
  ok("replay");
}

TEST_F(WriteOffs, TheLossFollowsAnAdjustmentBetweenSellers) {
  ok(write_off);
  adjust("G-ALON,2026-06-25 12:00,1\nG-BAYO,2026-06-25 12:00,3\n");
  EXPECT_EQ(dormant(), "ALON 0.00 0.00 602560.00; BAYO 0.00 0.00 203840.00; CAPIZ 806400.00 7459.20 0.00");
  EXPECT_EQ(balances(), "");
}

TEST_F(WriteOffs, ARecoveryGoesToThoseWhoBoreTheLossBeforeALaterBill) {
  ok(write_off);
  trade("2026-09-25");
  ok("issue final 2026-09 --at 2026-10-13");
  pay("B-2", "CAPIZ", "400000", "2026-10-14 10:00");
  EXPECT_EQ(cells("payout 2026-06-F --at 2026-10-15", {"member", "paid"}), "ALON 300000.00; BAYO 100000.00");
  // The other 406,400, the interest that was written off, and 100 of September.
  pay("B-3", "CAPIZ", "413959.20", "2026-10-16 10:00");
  EXPECT_EQ(cells("payout 2026-06-F --at 2026-10-19", {"member", "paid", "interest"}),
            "ALON 310394.40 5594.40; BAYO 103464.80 1864.80");
  EXPECT_EQ(dormant(), "");
  EXPECT_THAT(balances(), HasSubstr("CAPIZ 806300.00 0.00 0.00"));
  ok("replay");
}

TEST_F(WriteOffs, ARecoveryRepaysOtherFundsLastAndIsUndoneIfItBounces) {
  ok("funds 2026-06-F --amount 406400 --reference F-1 --reason Board --at 2026-07-29");
  ok("payout 2026-06-F --at 2026-07-29");
  ok(write_off);
  const std::string before = dormant();
  EXPECT_EQ(before,
            "ALON 0.00 0.00 300000.00; BAYO 0.00 0.00 100000.00; CAPIZ 806400.00 7459.20 0.00; "
            "OPERATOR 0.00 0.00 406400.00");
  pay("B-2", "CAPIZ", "450000", "2026-10-14 10:00");
  EXPECT_EQ(cells("payout 2026-06-F --dry-run --at 2026-10-15", {"member", "paid"}),
            "ALON 300000.00; BAYO 100000.00; OPERATOR 50000.00");
  ok("payment reverse B-2 --reason Bounced --at 2026-10-16");
  EXPECT_EQ(dormant(), before);
}

TEST_F(WriteOffs, UndrawnSecurityRaisesACautionAndCanStillBeDrawn) {
  ok(importing("security,member,form,amount,from\nS-1,CAPIZ,cash,500000,2026-01-01\n", "2026-07-29"));
  EXPECT_THAT(run(write_off).err, HasSubstr("PHP 500,000.00 of what this gives up could still be collected"));
  ok("security draw S-1 --amount 500000 --reference D-1 --at 2026-09-02");
  EXPECT_EQ(cells("payout 2026-06-F --at 2026-09-03", {"member", "paid"}), "ALON 375000.00; BAYO 125000.00");
  ok("replay");
}

class SoleSeller : public FlatMarket {};

TEST_F(SoleSeller, CannotPassOnWhatItOwesBackByAWriteOff) {
  trade("2026-06-25");
  std::string readings = "node,interval_end,mwh\n";
  for (int slot = 0; slot < slots_per_day; ++slot)
    readings += fmt::format("G-ALON,{0},4\nG-BAYO,{0},0\n", Interval{day("2026-06-25"), slot}.text());
  ok(importing(readings, "2026-06-28") + " --reason Test");
  ok("issue final 2026-06 --at 2026-07-13");
  pay("B-1", "DAGAT", "483840", "2026-07-27 10:00");
  // Two days' interest at 201.60 a day.
  pay("B-2", "CAPIZ", "806803.20", "2026-07-28 10:00");
  ok("payout 2026-06-F --at 2026-07-29");
  ok("waive 2026-06-F --member CAPIZ --reference W-1 --reason Test --at 2026-07-30");
  EXPECT_THAT(run("write-off 2026-06-F --member ALON --reference W-2 --reason Test --dry-run --at 2026-07-31").err,
              HasSubstr("ALON would still owe PHP 403.20 back, since no other creditor of 2026-06 can bear it"));
}

}  // namespace
}  // namespace tuos::testing
