// Small debts, and the operator's discretion (Rules 3.14.11.2, 3.14.11.3).

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

class SmallAmounts : public FlatMarket {
 protected:
  SmallAmounts() {
    ok(importing("security,member,form,amount,from\nS-1,CAPIZ,cash,2000000,2026-01-01\n", "2026-01-01"));
    bill_june();
  }

  void set(const std::string& parameter, int value) const {
    ok(importing(fmt::format("parameter,value,from\n{},{},2026-01-01\n", parameter, value), "2026-07-14"));
  }
  std::string notices(const std::string& at) const { return cells("notices --member CAPIZ --at " + at, {"kind"}); }
  std::string debts(const std::string& at) const {
    std::string rows = cells("ledger ageing --at " + at, {"member", "run", "due", "age", "unpaid"});
    return rows.substr(0, rows.find("; DAGAT"));
  }
};

TEST_F(SmallAmounts, BelowTheLeastNoticeAmountStayOwedAndSpoilNoRecord) {
  pay("B-1", "CAPIZ", "806399.94", "2026-07-27 10:00");
  EXPECT_EQ(notices("2026-07-29"), "default");
  set("least_notice_amount", 1);
  EXPECT_EQ(notices("2026-07-29"), "");
  EXPECT_THAT(debts("2026-07-29"), HasSubstr("0-30 days 0.06"));
  const std::string guarantee = "security,member,form,amount,from\nS-2,CAPIZ,bank-guarantee,5000,2026-07-29\n";
  ok(importing(guarantee, "2026-07-29"));
  // Nor does paying it late.
  pay("B-2", "CAPIZ", "0.06", "2026-07-30 10:00");
  ok("security refund S-1 --amount 1000 --reference R-1 --at 2026-07-31");
}

TEST_F(SmallAmounts, BelowTheLeastBillFallDueWithTheNextFinal) {
  set("least_bill", 500);
  pay("B-1", "CAPIZ", "806400", "2026-07-27 10:00");
  // 0.25 MWh more from ALON to CAPIZ is 280 with VAT.
  ok(importing("node,interval_end,mwh\nG-ALON,2026-06-25 12:00,3.25\nL-CAPIZ,2026-06-25 12:00,-2.75\n", "2026-07-28") +
     " --reason Test");
  ok("issue adjustment 2026-06 --reason Test --at 2026-07-28");
  EXPECT_EQ(debts("2026-10-01"), "CAPIZ 2026-06-A1 - with the next final 280.00");
  EXPECT_EQ(notices("2026-10-01"), "");
  trade("2026-09-25");
  ok("issue final 2026-09 --at 2026-10-13");
  EXPECT_THAT(debts("2026-10-14"), HasSubstr("CAPIZ 2026-06-A1 2026-10-26 15:00 not due 280.00"));
  pay("B-2", "CAPIZ", "806680", "2026-10-26 15:00");
  EXPECT_THAT(cells("ledger balances --at 2026-10-27", {"member"}), Not(HasSubstr("CAPIZ")));
  ok("replay");
}

TEST_F(SmallAmounts, ThatAreCarriedNeverFallDueBeforeTheirOwnRuns) {
  set("least_bill", 500);
  pay("B-1", "CAPIZ", "806400", "2026-07-27 10:00");
  trade("2026-07-25");
  ok(importing("node,interval_end,mwh\nG-ALON,2026-06-25 12:00,3.25\nL-CAPIZ,2026-06-25 12:00,-2.75\n", "2026-08-26") +
     " --reason Test");
  ok("issue adjustment 2026-06 --reason Test --at 2026-08-26");
  // July's final is issued late, and is due before the adjustment is.
  ok("issue final 2026-07 --at 2026-08-27");
  EXPECT_EQ(debts("2026-08-28"),
            "CAPIZ 2026-07-F 2026-08-28 15:00 not due 806400.00; CAPIZ 2026-06-A1 2026-09-07 15:00 not due 280.00");
}

TEST_F(SmallAmounts, ANoticeThatIsForgoneIsDueAgainForALargerLack) {
  const std::string forgo = "notices forgo CAPIZ --kind default --reason \"It will pay\" --at ";
  pay("B-1", "CAPIZ", "800000", "2026-07-27 09:00");
  pay("B-2", "CAPIZ", "6000", "2026-07-27 10:00");
  EXPECT_THAT(fails(forgo + "2026-07-27"), HasSubstr("no default notice to CAPIZ is due"));
  EXPECT_THAT(ok(forgo + "2026-07-28"), HasSubstr("PHP 400.00"));
  EXPECT_THAT(ok(forgo + "2026-07-28"), HasSubstr("Already recorded"));
  EXPECT_EQ(notices("2026-08-20"), "");
  EXPECT_EQ(cells("notices forgone --at 2026-08-20", {"member", "amount", "state"}), "CAPIZ 400.00 stands");
  ok("payment reverse B-2 --reason Bounced --at 2026-08-21");
  EXPECT_EQ(notices("2026-08-21"), "default");
  EXPECT_EQ(cells("notices forgone --at 2026-08-21", {"state"}), "lapsed");
  ok("replay");
}

}  // namespace
}  // namespace tuos::testing
