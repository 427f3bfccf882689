// A member that by each due time had paid all that was due by then is clean (Rules 3.14.6, 3.14.12).

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

/// CAPIZ is billed 806,400 a month, and has ample security.
class PaidInTime : public FlatMarket {
 protected:
  PaidInTime() {
    ok(importing("security,member,form,amount,from\nS-1,CAPIZ,cash,2000000,2026-01-01\n", "2026-01-01"));
    ok("member project CAPIZ --amount 1500000 --reason New --at 2026-01-01");
    trade("2026-06-25");
  }

  void bill_july() const {
    trade("2026-07-25");
    ok("issue final 2026-07 --at 2026-08-12");
  }
  void find_junes_receipt(const std::string& at) const {
    ok(importing("payment,member,amount,received\nB-1,CAPIZ,806400,2026-07-27 10:00\n", at));
  }
  std::string balance(const std::string& at) const {
    for (const Record& row : csv("ledger balances --at " + at)) {
      if (row.at("member") == "CAPIZ")
        return row.at("owes") + " " + row.at("running_interest") + " " + row.at("prepaid");
    }
    return "";
  }
  void expect_clean(const std::string& at) const {
    EXPECT_EQ(balance(at), "");
    EXPECT_THAT(cells("notices --member CAPIZ --at " + at, {"kind"}),
                Not(::testing::AnyOf(HasSubstr("default"), HasSubstr("top-up"))));
    ok("replay");
  }
};

TEST_F(PaidInTime, AnEarlierDebtTakesOverAPrepaymentFromOneIssuedBeforeIt) {
  pay("B-1", "CAPIZ", "806400", "2026-08-10 10:00");
  bill_july();
  // June's final is late, and so falls due on 14 August.
  ok("issue final 2026-06 --at 2026-08-13");
  EXPECT_THAT(cells("ledger ageing --at 2026-08-17", {"member", "run", "age"}), HasSubstr("CAPIZ 2026-07-F not due"));
  pay("B-2", "CAPIZ", "806400", "2026-08-25 15:00");
  expect_clean("2026-08-26");
}

TEST_F(PaidInTime, ASuspensionThatLostItsGroundsCalledNothing) {
  ok("issue final 2026-06 --at 2026-07-13");
  bill_july();
  ok("notices --issue --member CAPIZ --at \"2026-08-12 10:00\"");
  ok("notices --issue --member CAPIZ --at \"2026-08-14 10:00\"");
  // 22 days on June and 4 on July, at 201.60.
  EXPECT_EQ(balance("2026-08-17"), "1612800.00 5241.60 0.00");
  ok("rebuild --keep-after 1");
  find_junes_receipt("2026-08-17 09:00");
  EXPECT_EQ(balance("2026-08-18"), "806400.00 0.00 0.00");
  pay("B-2", "CAPIZ", "806400", "2026-08-24 10:00");
  expect_clean("2026-08-26");
}

TEST_F(PaidInTime, ANeedlessDrawdownWaitsToBeRestored) {
  ok("issue final 2026-06 --at 2026-07-13");
  ok("security draw S-1 --amount 806400 --reference D-1 --at 2026-07-28");
  bill_july();
  find_junes_receipt("2026-08-13 09:00");
  EXPECT_EQ(balance("2026-08-14"), "806400.00 0.00 806400.00");
  EXPECT_THAT(csv("notices --member CAPIZ --kind top-up --at 2026-08-14"), ::testing::IsEmpty());
  // If July is not paid when it falls due, the money is needed after all.
  EXPECT_EQ(balance("2026-08-26"), "");
  pay("B-2", "CAPIZ", "806400", "2026-08-25 15:00");
  ok("security restore S-1 --amount 806400 --reference R-1 --reason Paid --at 2026-08-27");
  expect_clean("2026-08-28");
}

}  // namespace
}  // namespace tuos::testing
