// Moving in from another system.

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

constexpr const char* lines_header = "opening_period,account,charge,amount\n";
constexpr const char* balances_header = "opening_balance,period,member,amount,as_of\n";

class Opening : public FlatMarket {
 protected:
  /// What a day at PHP 1,000 comes to, with VAT.
  static std::string billed(const std::string& period) {
    std::string rows;
    for (const auto& [account, energy] :
         {std::pair("ALON", 864'000), {"BAYO", 288'000}, {"CAPIZ", -720'000}, {"DAGAT", -432'000}})
      rows += fmt::format("{0},{1},energy,{2}\n{0},{1},vat,{3}\n", period, account, energy, energy * 12 / 100);
    return rows;
  }

  /// DAGAT still owes 100,000 of June's bill, and the bank holds 20,000 of it.
  void open_june() const {
    write("in/lines.csv", lines_header + billed("2026-06"));
    write("in/balances.csv", std::string(balances_header) +
                                 "debt,2026-06,DAGAT,100000,2026-08-01\ncredit,2026-06,ALON,90000,2026-08-01\ncredit,"
                                 "2026-06,BAYO,30000,2026-08-01\n"
                                 "cash,2026-06,,20000,2026-08-01\nprepayment,,CAPIZ,500,2026-08-01\n");
    ok("import in --at 2026-08-01");
  }
};

TEST_F(Opening, IsCollectedAndPaidOutFromTheFirstDay) {
  open_june();
  const std::int64_t position = head();
  ok("import in --at 2026-08-02");
  EXPECT_EQ(head(), position);
  EXPECT_EQ(cells("ledger balances --at 2026-08-01", {"member", "owes", "prepaid", "owed"}),
            "ALON 0.00 0.00 90000.00; BAYO 0.00 0.00 30000.00; CAPIZ 0.00 500.00 0.00; DAGAT 100000.00 0.00 0.00");
  EXPECT_EQ(cells("ledger ageing --at 2026-08-01", {"member", "due", "unpaid"}), "DAGAT 2026-07-27 15:00 100000.00");
  EXPECT_EQ(cells("payout 2026-06-F --at 2026-08-03", {"member", "paid"}), "ALON 15000.00; BAYO 5000.00");
  // Ten days at 9%: 250, which the sellers share three to one.
  pay("B-1", "DAGAT", "100250", "2026-08-05 10:00");
  EXPECT_EQ(cells("payout 2026-06-F --at 2026-08-06", {"member", "paid", "still_owed"}),
            "ALON 75187.50 0.00; BAYO 25062.50 0.00");
  EXPECT_EQ(cells("replay 2026-06-F", {"result"}), "given; identical; identical; identical");
  EXPECT_EQ(value("SELECT sum(amount)::text FROM tuos_views.openings WHERE item IN ('debt', 'cash')"), "120000.00");
  EXPECT_THAT(ok("statement lines 2026-06-F"), HasSubstr("it was not computed here"));
  EXPECT_THAT(ok("ledger history DAGAT"), HasSubstr("not computed here"));
  for (const char* command : {"explain 2026-06-F ALON", "statement export 2026-06-F --out x",
                              "statement allocation 2026-06-F ALON", "pack create 2026-06-F --out x.zip"})
    EXPECT_THAT(fails(command), HasSubstr("is opening history"));
  EXPECT_THAT(fails("withdraw --run 2026-06-F --reason x"), HasSubstr("the opening balances of 2026-06"));
  write("old.csv", "payment,member,amount,received\nB-0,CAPIZ,5,2026-07-20\n");
  EXPECT_THAT(run("import old.csv --at 2026-08-07").err, HasSubstr("may already count it"));
}

TEST_F(Opening, GivesAMaximumExposureAtOnce) {
  std::string rows = lines_header;
  for (const char* period : {"2025-04", "2025-05", "2025-06", "2025-07", "2025-08", "2025-09"}) rows += billed(period);
  ok(importing(rows, "2026-01-05"));
  // 806,400 x 35 / 30.
  EXPECT_THAT(cells("prudential --at 2026-01-06", {"member", "maximum_exposure"}), HasSubstr("CAPIZ 940800.00"));
  EXPECT_THAT(csv("ledger balances --at 2026-01-06"), ::testing::IsEmpty());
  EXPECT_THAT(cells("todo --at 2026-01-06", {"kind", "subject"}), "notice CAPIZ; notice DAGAT");
}

TEST_F(Opening, CanBeAdjustedOnceItsInputsAreLoaded) {
  open_june();
  const std::string adjust = "issue adjustment 2026-06 --reason test --at 2026-08-10";
  EXPECT_THAT(fails(adjust), HasSubstr("none of its inputs is loaded"));
  EXPECT_THAT(fails("issue final 2026-06 --at 2026-08-10"), HasSubstr("already has its final"));
  trade("2026-06-25");
  EXPECT_THAT(ok(adjust), HasSubstr("Nothing to adjust"));
  ok(importing("node,interval_end,mwh\nG-ALON,2026-06-25 09:00,4\nL-CAPIZ,2026-06-25 09:00,-3.5\n", "2026-08-09") +
     " --reason test");
  EXPECT_THAT(ok("status --at 2026-08-10"), HasSubstr("its inputs settle otherwise"));
  EXPECT_THAT(ok("diff 2026-06-F"), HasSubstr("opening history"));
  ok(adjust);
  EXPECT_EQ(
      lines("statement lines 2026-06-A1"),
      (Centavos{{"ALON energy", 100'000}, {"ALON vat", 12'000}, {"CAPIZ energy", -100'000}, {"CAPIZ vat", -12'000}}));
  ok("statement export 2026-06-A1 --out out");
  ok("statement check out");
  // The opening can still be put right, and the adjustment replays on what it knew.
  std::string rows = billed("2026-06") + "2026-06,BAYO,other,7\n2026-06,OPERATOR,other,-7\n";
  EXPECT_THAT(run(importing(lines_header + rows, "2026-08-11")).err,
              HasSubstr("replaces all the opening lines of 2026-06"));
  ok("replay");
  ok("issue adjustment 2026-06 --reason test --at 2026-08-12");
  EXPECT_EQ(lines("statement lines 2026-06-A2"), (Centavos{{"BAYO other", -700}, {"OPERATOR other", 700}}));
}

TEST_F(Opening, ThatDoesNotBalanceOrFitIsRefused) {
  const auto refusal = [&](const std::string& text) { return fails(importing(text, "2026-08-01")); };
  EXPECT_THAT(refusal(lines_header + billed("2026-06") + "2026-06,ALON,market-fee,-12.50\n"),
              HasSubstr("add up to PHP -12.50, not zero (market-fee -12.50)"));
  EXPECT_THAT(refusal(lines_header + billed("2026-08")), HasSubstr("2026-08 had not ended"));
  EXPECT_THAT(refusal(lines_header + billed("2026-06") + billed("2026-06")),
              HasSubstr("line 2 has this account and charge too"));
  EXPECT_THAT(refusal(lines_header + std::string("2026-06,ALNO,energy,1\n2026-06,BAYO,energy,-1\n")),
              HasSubstr("unknown account 'ALNO'"));
  const std::string balances =
      std::string(balances_header) + "debt,2026-06,DAGAT,100000,2026-08-01\ncredit,2026-06,ALON,99000.50,2026-08-01\n";
  EXPECT_THAT(refusal(balances), HasSubstr("2026-06 has no opening lines"));
  ok(importing(lines_header + billed("2026-06"), "2026-08-01"));
  EXPECT_THAT(refusal(balances), HasSubstr("does not balance, by PHP 999.50"));
  ok("withdraw --run 2026-06-F --reason \"the wrong month\"");
  EXPECT_EQ(value("SELECT count(*)::text FROM tuos_views.openings"), "0");
  bill_june();
  EXPECT_THAT(refusal(lines_header + billed("2026-06")), HasSubstr("already has the run 2026-06-F"));
  ok("withdraw --run 2026-06-F --reason \"billed elsewhere\"");
  EXPECT_THAT(refusal(lines_header + billed("2026-06")), HasSubstr("write it as 2026-06-F2"));
  ok(importing(lines_header + billed("2026-06-F2"), "2026-08-01"));
  ok("replay");
}

}  // namespace
}  // namespace tuos::testing
