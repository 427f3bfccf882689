// Opening history with money on hold, and with money that was paid out in excess.

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

/// In June the earlier system held a tenth of ALON's sale of 600,000 to CAPIZ.
class OpeningHolds : public FlatMarket {
 protected:
  static std::string june(const std::string& order = "H-1", const std::string& borne = "60000") {
    return fmt::format(
        "opening_period,account,charge,amount,order\n"
        "2026-06,ALON,energy,600000,\n2026-06,ALON,held,-60000,{0}\n2026-06,ALON,vat,64800,\n"
        "2026-06,CAPIZ,energy,-600000,\n2026-06,CAPIZ,held,{1},{0}\n2026-06,CAPIZ,vat,-64800,\n",
        order, borne);
  }

  void order_its_release() const {
    write("in/order.csv",
          "order,action,first_interval_end,last_interval_end,percent\nH-1,hold,2026-06-25 00:05,2026-06-26 00:00,10\n");
    write("in/release.csv", "release,order,action,period\nR-1,H-1,release,2026-07\n");
    ok("import in --at 2026-08-01");
  }
};

TEST_F(OpeningHolds, AreReleasedWithTheirTax) {
  ok(importing(june(), "2026-08-01"));
  EXPECT_EQ(cells("ledger held --at 2026-08-01", {"account", "held"}), "ALON 60000.00; CAPIZ -60000.00");
  // 672,000 x 35 / 30, as it was settled.
  EXPECT_THAT(cells("prudential --at 2027-01-05", {"member", "maximum_exposure"}), HasSubstr("CAPIZ 784000.00"));
  order_its_release();
  ok("issue final 2026-07 --at 2026-08-12");
  EXPECT_EQ(lines("statement lines 2026-07-F"), (Centavos{{"ALON released", 60'000'00},
                                                          {"ALON vat", 7'200'00},
                                                          {"CAPIZ released", -60'000'00},
                                                          {"CAPIZ vat", -7'200'00}}));
  EXPECT_EQ(cells("ledger held --at 2026-08-13", {"account"}), "");
  ok("replay");
}

TEST_F(OpeningHolds, UnderAnotherOrderAreReportedAndCanBePutRight) {
  ok(importing(june("H-7"), "2026-08-01"));
  order_its_release();
  EXPECT_THAT(run("check 2026-07 --at 2026-08-02").out,
              HasSubstr("the opening lines of 2026-06 hold nothing under it"));
  ok(importing(june(), "2026-08-02"));
  EXPECT_EQ(lines("settle 2026-07").at("ALON released"), 60'000'00);
}

TEST_F(OpeningHolds, NeedTheirOrderTheirOtherSideAndTheTaxOfARelease) {
  EXPECT_THAT(fails(importing(june(""), "2026-08-01")), HasSubstr("line 3, column order: a held amount needs"));
  EXPECT_THAT(fails(importing(june("H-1", "50000"), "2026-08-01")),
              HasSubstr("what H-1 holds in 2026-06 adds up to PHP -10,000.00"));
  EXPECT_THAT(fails(importing(june() + "2026-06,ALON,released,5,\n", "2026-08-01")), HasSubstr("line 8, column tax"));
}

TEST_F(OpeningHolds, WhatIsOwedBackBearsNoInterest) {
  ok(importing(june(), "2026-08-01"));
  ok(
      importing("opening_balance,period,member,amount,as_of\nowed-back,2026-06,ALON,700,2026-08-01\n"
                "short,2026-06,,700,2026-08-01\n",
                "2026-08-01"));
  EXPECT_EQ(cells("ledger ageing --at 2026-10-01", {"member", "age", "unpaid"}), "ALON owed back 700.00");
  pay("B-1", "ALON", "700", "2026-10-01 10:00");
  EXPECT_THAT(cells("ledger trial --at 2026-10-02", {"account"}), Not(HasSubstr("bank")));
}

}  // namespace
}  // namespace tuos::testing
