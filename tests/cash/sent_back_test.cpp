// Whatever the bank does to a refund, or to the receipt behind it, can be recorded.

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

/// With no bill open, DAGAT pays 64,000 and is refunded.
class SentBack : public FlatMarket {
 protected:
  SentBack() {
    pay("B-1", "DAGAT", "64000", "2026-07-01 10:00");
    ok("payment refund DAGAT --amount 64000 --reference RF-1 --reason Mistake --at 2026-07-02");
  }

  std::string balances() const { return cells("ledger balances --at 2026-07-10", {"member", "owes", "prepaid"}); }
  std::string bank_on(const std::string& day) const {
    return cells("ledger trial --on " + day, {"account", "balance"});
  }
};

TEST_F(SentBack, AReturnedRefundIsAPrepaymentAgain) {
  EXPECT_THAT(fails("payment reverse RF-1 --reason Closed --at 2026-07-06"), HasSubstr("tuos payout returned RF-1"));
  EXPECT_THAT(fails("payout returned RF-1 --reason Closed --at 2026-07-01"), HasSubstr("was made 2026-07-02"));
  ok("payout returned RF-1 --reason Closed --at 2026-07-06");
  EXPECT_THAT(ok("payout returned RF-1 --reason Closed --at 2026-07-06"), HasSubstr("Already recorded"));
  EXPECT_EQ(balances(), "DAGAT 0.00 64000.00");
  EXPECT_EQ(bank_on("2026-07-03"), "");
  EXPECT_THAT(bank_on("2026-07-06"), HasSubstr("assets:bank 64000.00"));
  EXPECT_THAT(fails("withdraw --reason Slip --event " + csv("log list --type refund").at(0).at("position")),
              HasSubstr("the return of that refund"));
  EXPECT_EQ(value("SELECT reference FROM tuos_views.acts WHERE kind = 'refund-return'"), "RF-1");
  ok("replay");
}

TEST_F(SentBack, SoIsAReturnedRefundOfCashSecurity) {
  ok(importing("security,member,form,amount,from\nS-1,CAPIZ,cash,9000,2026-01-01\n", "2026-07-02"));
  ok("security refund S-1 --amount 9000 --reference RF-2 --at 2026-07-03");
  ok("payout returned RF-2 --reason Closed --at 2026-07-06");
  EXPECT_EQ(balances(), "CAPIZ 0.00 9000.00");
  ok("replay");
}

TEST_F(SentBack, AChequeThatBouncesAfterItsRefundIsOwedBack) {
  ok("payment reverse B-1 --reason Bounced --at 2026-07-03");
  EXPECT_EQ(balances(), "DAGAT 64000.00 0.00");
  EXPECT_THAT(bank_on("2026-07-03"), HasSubstr("assets:bank -64000.00"));
  const std::string status = ok("status --at 2026-07-06");
  EXPECT_THAT(status, HasSubstr("PHP 64,000.00 was paid to DAGAT in excess"));
  EXPECT_THAT(status, Not(HasSubstr("2026-07-F")));
  pay("B-2", "DAGAT", "64000", "2026-07-07 10:00");
  EXPECT_EQ(balances(), "");
  ok("replay");
}

}  // namespace
}  // namespace tuos::testing
