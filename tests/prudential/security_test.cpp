// Security, exposure and notices (Rules 3.14.11, 3.15). The scenario fourteen-months follows them through a year.

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

class Prudence : public FlatMarket {
 public:
  std::string posting(const std::string& rows, const std::string& at) const {
    return importing("security,member,form,amount,from,to\n" + rows + "\n", at);
  }
  std::string notices(const std::string& at, const std::string& options = "") const {
    return cells("notices --member CAPIZ --at \"" + at + "\" " + options, {"kind", "amount", "due"});
  }
  std::string standing(const std::string& member, const std::string& at) const {
    for (const Record& row : csv("prudential --at " + at)) {
      if (row.at("member") == member)
        return joined(std::array{row.at("maximum_exposure"), row.at("trading_limit"), row.at("actual_exposure"),
                                 row.at("shortfall"), row.at("state")});
    }
    return "";
  }
  /// CAPIZ holds 600,000 against a preliminary of 806,400.
  void fall_short() const {
    trade("2026-06-25");
    ok(posting("S-1,CAPIZ,cash,600000,2026-01-01,", "2026-06-26"));
    ok("issue preliminary 2026-06 --at 2026-07-02");
  }
  /// Bills one day in each period from March to September 2026. CAPIZ pays 806,400 for each PHP 1,000 of price.
  void bill_half_year(const std::array<int, 7>& prices) const {
    for (int month = 3; month <= 9; ++month) {
      trade(fmt::format("2026-{:02}-25", month).c_str(), prices.at(month - 3));
      ok(fmt::format("issue final 2026-{:02} --at 2026-{:02}-12", month, month + 1));
    }
  }
  std::string maximum_for_2027(const std::string& member) const {
    const std::string figures = standing(member, "2027-01-01");
    return figures.substr(0, figures.find(','));
  }
};

TEST_F(Prudence, TheLimitCountsValidCashGuaranteesAndBondsWithInterest) {
  fall_short();
  ok(
      posting("S-2,CAPIZ,bank-guarantee,100000,2026-01-01,2026-07-04\nS-3,CAPIZ,surety-bond,10000,2026-07-04,\n"
              "S-4,CAPIZ,other,5000000,2026-01-01,",
              "2026-07-02"));
  ok("security interest S-1 --amount 400 --reference I-1 --at 2026-07-02");
  EXPECT_EQ(standing("CAPIZ", "2026-07-03"), "0.00, 700400.00, 806400.00, 106000.00, ");
  EXPECT_EQ(standing("CAPIZ", "2026-07-04"), "0.00, 710400.00, 806400.00, 96000.00, ");
  pay("B-1", "CAPIZ", "6400", "2026-07-05 09:00");
  EXPECT_EQ(standing("CAPIZ", "2026-07-06"), "0.00, 610400.00, 800000.00, 189600.00, ");
  EXPECT_EQ(cells("security list --at 2026-07-06", {"state"}), "valid; expired; valid; valid");
}

TEST_F(Prudence, AMarginCallIsIssuedOnceAndMetBySecurityOrPayment) {
  fall_short();
  const std::string call = "margin-call 206400.00 2026-07-08";
  EXPECT_EQ(notices("2026-07-03 09:00", "--issue"), call);
  EXPECT_EQ(files_below(path("notices")).size(), 3);
  EXPECT_EQ(notices("2026-07-03 10:00", "--issue"), "");
  ok(posting("S-2,CAPIZ,surety-bond,200000,2026-07-06,", "2026-07-06"));
  EXPECT_EQ(notices("2026-07-08 12:00"), call);
  pay("B-1", "CAPIZ", "6400", "2026-07-08 16:00");
  EXPECT_EQ(notices("2026-07-09"), "");
}

TEST_F(Prudence, DeadlinesRunInWorkingDaysFromReceipt) {
  fall_short();
  const auto due = [&](const std::string& at, const std::string& delivery) {
    return cells("notices --member CAPIZ --at \"" + at + "\" --delivery " + delivery, {"due"});
  };
  EXPECT_EQ(due("2026-07-07 16:00", "email"), "2026-07-10");
  EXPECT_EQ(due("2026-07-07 16:01", "email"), "2026-07-13");
  EXPECT_EQ(due("2026-07-07 09:00", "mail-cbd"), "2026-07-14");
  EXPECT_EQ(due("2026-07-07 09:00", "mail"), "2026-07-15");
  EXPECT_EQ(due("2026-12-23 09:00", "hand"), "2027-01-04");
  EXPECT_EQ(due("2027-03-23 09:00", "hand"), "2027-03-30");
  const std::string number = cells("notices --issue --member CAPIZ --at 2026-07-03", {"notice"});
  ok("member received " + number + " --reason Courier --at 2026-07-06");
  EXPECT_EQ(notices("2026-07-09 12:00"), "margin-call 206400.00 2026-07-09");
}

TEST_F(Prudence, AMissedCallSuspendsAndOnlyADeterminationDeregisters) {
  fall_short();
  notices("2026-07-03", "--issue");
  EXPECT_EQ(notices("2026-07-08 23:59", "--issue"), "");
  EXPECT_EQ(notices("2026-07-09 09:00", "--issue"), "suspension 806400.00 2026-07-09 09:00");
  EXPECT_THAT(standing("CAPIZ", "2026-07-10"), HasSubstr("suspended"));
  EXPECT_EQ(notices("2026-08-07", "--kind deregistration"), "");
  EXPECT_THAT(fails("member revoke CAPIZ --reason Late --at 2026-08-10"), HasSubstr("3.15.8.2"));
  EXPECT_EQ(notices("2026-08-10", "--issue"), "");
  EXPECT_THAT(ok("status --at 2026-08-10"), HasSubstr("tuos member deregister CAPIZ"));
  ok("member deregister CAPIZ --reason Insolvent --at 2026-08-10");
  EXPECT_THAT(standing("CAPIZ", "2026-08-11"), HasSubstr("deregistered"));
}

TEST_F(Prudence, ADefaultIsDrawnToppedUpAndOtherwiseSuspends) {
  bill_june();
  ok("member project CAPIZ --amount 900000 --reason New --at 2026-07-13");
  ok(posting("S-1,CAPIZ,cash,1050000,2026-01-01,", "2026-07-13"));
  EXPECT_EQ(notices("2026-07-27 15:00"), "");
  EXPECT_THAT(fails("security draw S-1 --amount 1 --reference D-0 --at \"2026-07-27 15:00\""),
              HasSubstr("only PHP 0.00"));
  // A day of interest is 806,400 x 9% / 360 = 201.60.
  EXPECT_EQ(notices("2026-07-27 15:01", "--issue"), "default 806601.60 2026-07-28 15:01");
  EXPECT_THAT(
      read(fmt::format("notices/CAPIZ-default-{}.txt", head())),
      HasSubstr("PHP 806,601.60 if it reaches us on 2026-07-27.\nPHP 806,803.20 if it reaches us on 2026-07-28.\n"));
  EXPECT_EQ(notices("2026-07-28 15:01", "--kind suspension"), "");
  EXPECT_EQ(notices("2026-07-28 15:02", "--kind suspension"), "suspension 806400.00 2026-07-28 15:02");

  // Two days of interest: 806,400 x 9% x 2 / 360 = 403.20.
  fails("security draw S-1 --amount 806803.21 --reference D-1 --at \"2026-07-28 09:00\"");
  ok("security draw S-1 --amount 806803.20 --reference D-1 --at \"2026-07-28 09:00\"");
  EXPECT_EQ(notices("2026-07-28 10:00", "--issue"), "drawdown 806803.20 -; top-up 806803.20 2026-07-31");
  EXPECT_EQ(cells("notices --member CAPIZ --issue --at 2026-08-01", {"kind"}), "suspension");
  EXPECT_THAT(fails(posting("S-2,CAPIZ,surety-bond,806803.20,2026-08-03,", "2026-08-03")), HasSubstr("3.15.3"));
  ok(posting("S-2,CAPIZ,cash,806803.20,2026-08-03,", "2026-08-03"));
  EXPECT_THAT(cells("status --at 2026-08-04", {"item", "state"}),
              HasSubstr("tuos notices --issue --member CAPIZ CAPIZ: its suspension is due for revocation"));
  EXPECT_EQ(notices("2026-08-04", "--issue"), "revocation - -");
  EXPECT_THAT(fails("security refund S-2 --amount 1 --reference R-1 --at 2026-08-05"), HasSubstr("too recently"));
}

TEST_F(Prudence, ASuspensionByDecisionMakesAllDueAtOnceUntilItIsRevoked) {
  bill_june();
  EXPECT_THAT(fails("member revoke CAPIZ --reason None --at 2026-07-14"), HasSubstr("is not suspended"));
  ok("member suspend CAPIZ --reason Receivership --at \"2026-07-14 10:00\"");
  EXPECT_EQ(cells("ledger ageing --at 2026-07-15", {"member", "due"}),
            "CAPIZ 2026-07-14 10:00; DAGAT 2026-07-27 15:00");
  ok("member revoke CAPIZ --reason Lifted --at 2026-07-16");
  EXPECT_EQ(cells("ledger ageing --at 2026-07-17", {"due"}), "2026-07-27 15:00; 2026-07-27 15:00");
}

TEST_F(Prudence, ARefundLeavesTheMaximumExposureCoveredAndExpiringSecurityIsReplaced) {
  ok("member project CAPIZ --amount 900000 --reason New --at 2026-01-05");
  ok(posting("S-1,CAPIZ,cash,600000,2026-01-01,\nS-2,CAPIZ,bank-guarantee,500000,2026-01-01,2026-07-31", "2026-01-05"));
  EXPECT_THAT(fails("security refund S-1 --amount 50000.01 --reference R-1 --at 2026-02-02"),
              HasSubstr("PHP 50,000.00"));
  ok("security refund S-1 --amount 50000 --reference R-1 --at 2026-02-02");
  EXPECT_EQ(notices("2026-07-17"), "");
  EXPECT_EQ(notices("2026-07-20", "--issue"), "replacement 500000.00 2026-07-23");
  EXPECT_EQ(cells("notices --member CAPIZ --at 2026-07-24", {"kind"}), "replacement; suspension");
}

TEST_F(Prudence, AnExemptMemberStillPaysAndOnceUnexemptIsAssessedOnWhatItOwed) {
  ok("member exempt CAPIZ --reason Seller --at 2026-01-05");
  bill_june();
  EXPECT_EQ(standing("CAPIZ", "2026-07-14"), "0.00, , 806400.00, 0.00, exempt");
  EXPECT_EQ(notices("2026-07-28", "--issue"), "default 806803.20 2026-07-29 00:00");
  ok("member unexempt CAPIZ --reason Defaulted --at 2026-07-29");
  EXPECT_EQ(standing("CAPIZ", "2026-07-30"), "940800.00, 0.00, 806400.00, 806400.00, ");
  EXPECT_THAT(fails("member exempt CAPIZ --reason Again --at 2026-08-03"), HasSubstr("3.15.2.5"));
}

TEST_F(Prudence, TheAssessmentReplacesADisputedPeriodAndOneUnderForceMajeure) {
  // March has 28 days. April, June, August and September have 31, and May and July 30.
  bill_half_year({9000, 1000, 2000, 3000, 4000, 5000, 6000});
  // 806,400 x (1 + 2 + 3 + 4 + 5 + 6) / 6 x 35 / 30.
  EXPECT_EQ(maximum_for_2027("CAPIZ"), "3292800.00");
  EXPECT_EQ(notices("2026-10-13", "--kind assessment"), "assessment 3292800.00 -");
  EXPECT_EQ(maximum_for_2027("ALON"), "0.00");
  ok("dispute open D-1 --period 2026-07 --account CAPIZ --reason Meter --at 2026-10-14");
  // May stands for July: 19 in place of 21.
  EXPECT_EQ(maximum_for_2027("CAPIZ"), "2979200.00");
  const std::string header = "force_majeure,first_interval_end,last_interval_end\n";
  ok(importing(header + "FM-1,2026-08-26 00:05,2026-09-10 11:00\n", "2026-10-15"));
  EXPECT_EQ(maximum_for_2027("CAPIZ"), "2979200.00");
  // With half of September's hours, August stands for it: 18 for CAPIZ, and 483,840 x 20 / 6 x 35 / 30 for DAGAT.
  ok(importing(header + "FM-1,2026-08-26 00:05,2026-09-10 12:00\n", "2026-10-16"));
  EXPECT_EQ(maximum_for_2027("CAPIZ"), "2822400.00");
  EXPECT_EQ(maximum_for_2027("DAGAT"), "1881600.00");
}

TEST_F(Prudence, DailyExposureWarnsAndForecastsButCallsNoMargin) {
  ok(posting("S-1,CAPIZ,cash,3024000,2026-01-01,", "2026-06-01"));
  for (const char* date : {"2026-06-01", "2026-06-02", "2026-06-03", "2026-06-04"}) trade(date);
  // The limit is 3.75 days of trading, so the third day is at exactly 80%.
  EXPECT_EQ(cells("exposure CAPIZ --at 2026-06-05", {"day", "billed", "unbilled_estimate", "warning", "limit_reached"}),
            "2026-06-01 0.00 806400.00 - 2026-06-04; 2026-06-02 0.00 1612800.00 - 2026-06-04; "
            "2026-06-03 0.00 2419200.00 80% of the limit or more 2026-06-04; "
            "2026-06-04 0.00 3225600.00 over the limit -; 2026-06-05 0.00 3225600.00 over the limit -");
  EXPECT_EQ(notices("2026-06-05"), "");
}

}  // namespace
}  // namespace tuos::testing
