// Collection and payout. Each expected figure is worked out from the flat market's four totals.

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

class Cash : public FlatMarket {
 public:
  std::string balances(const std::string& options) const {
    return cells("ledger balances " + options, {"member", "owes", "running_interest", "prepaid", "owed"});
  }
  std::string paid_out(const std::string& options) const {
    return cells("payout 2026-06-F " + options, {"member", "paid", "interest", "still_owed"});
  }
};

TEST_F(Cash, AShortfallIsSharedProRataAndMadeGoodWithInterest) {
  bill_june();
  pay("B-1", "CAPIZ", "806400", "2026-07-27 15:00");
  const std::string short_paid = "ALON 604800.00 0.00 362880.00; BAYO 201600.00 0.00 120960.00";
  const std::int64_t before = head();
  EXPECT_EQ(paid_out("--dry-run --at 2026-07-28"), short_paid);
  EXPECT_EQ(head(), before);
  EXPECT_EQ(paid_out("--at 2026-07-28 --out bank.csv"), short_paid);
  EXPECT_EQ(read("bank.csv"), fmt::format("reference,member,amount,value_date\n2026-06-F-{},ALON,604800.00,2026-07-28\n"
                                          "2026-06-F-{},BAYO,201600.00,2026-07-28\n",
                                          before + 1, before + 2));
  EXPECT_EQ(paid_out("--at 2026-07-29 --out again.csv"), "ALON 0.00 0.00 362880.00; BAYO 0.00 0.00 120960.00");
  EXPECT_EQ(read("again.csv"), read("bank.csv"));
  EXPECT_EQ(cells("ledger debtors", {"member", "debtor", "amount"}), "ALON DAGAT 362880.00; BAYO DAGAT 120960.00");

  // 27 July to 5 August is ten days: 483,840 x 9% x 10 / 360 = 1,209.60.
  EXPECT_THAT(balances("--at 2026-08-05"), HasSubstr("DAGAT 483840.00 1209.60 0.00 0.00"));
  pay("B-2", "DAGAT", "485049.60", "2026-08-05 10:00");
  EXPECT_EQ(paid_out("--at 2026-08-06"), "ALON 363787.20 907.20 0.00; BAYO 121262.40 302.40 0.00");
  EXPECT_EQ(balances("--at 2026-08-06"), "");
  EXPECT_EQ(cells("ledger history DAGAT", {"amount", "balance"}),
            "-483840.00 -483840.00; 485049.60 1209.60; -1209.60 0.00");
  EXPECT_THAT(balances(fmt::format("--at 2026-07-27 --as-of {}", before)), HasSubstr("ALON 0.00 0.00 0.00 967680.00"));
  ok("replay");
}

TEST_F(Cash, StatusShowsWhatIsOverdueAndWhatWaitsToBePaidOut) {
  bill_june();
  pay("B-1", "CAPIZ", "806400", "2026-07-27 15:00");
  EXPECT_THAT(ok("status --at 2026-07-27"), Not(HasSubstr("Cash")));
  const auto status = [&](const std::string& at) { return cells("status --at " + at, {"item", "state"}); };
  EXPECT_THAT(status("2026-07-28"), HasSubstr("overdue PHP 483,840.00 from 1 member"));
  EXPECT_THAT(status("2026-07-28"), HasSubstr("tuos payout 2026-06-F PHP 806,400.00 is collected"));
  EXPECT_THAT(ok("status 2026-05 --at 2026-07-28"), Not(HasSubstr("Cash")));
  paid_out("--at 2026-07-28");
  EXPECT_THAT(status("2026-07-29"), Not(HasSubstr("tuos payout 2026-06-F")));
  pay("B-2", "DAGAT", "485049.60", "2026-08-05 10:00");
  EXPECT_THAT(status("2026-08-06"), HasSubstr("tuos payout 2026-06-F PHP 485,049.60 is collected"));
  paid_out("--at 2026-08-06");
  EXPECT_THAT(ok("status --at 2026-08-07"), Not(HasSubstr("Cash")));
}

TEST_F(Cash, AFinalAfterItsDueDateIsWarnedOfBeforeAndAtItsIssue) {
  trade("2026-06-25");
  EXPECT_THAT(run("issue preliminary 2026-06 --at 2026-08-03").err,
              HasSubstr("its final falls due the working day after its issue"));
  EXPECT_THAT(ok("status --at 2026-08-03"), HasSubstr("its due date has passed"));
  EXPECT_THAT(run("issue final 2026-06 --at 2026-08-03").err, HasSubstr("has passed"));
  EXPECT_EQ(cells("runs", {"due"}), "2026-07-27 15:00; 2026-08-04 15:00");
}

TEST_F(Cash, StatusShowsTheOperatorsOwnDebtAndWhoWaitsForIt) {
  trade("2026-06-25");
  ok(importing("charge,account,day,amount,reason\nX-1,BAYO,2026-06-25,40000,Award\n", "2026-06-26"));
  ok("issue final 2026-06 --at 2026-07-13");
  pay("B-1", "CAPIZ", "806400", "2026-07-27 10:00");
  pay("B-2", "DAGAT", "483840", "2026-07-27 10:00");
  paid_out("--at 2026-07-28");
  const std::string status = cells("status --at 2026-08-03", {"item", "due", "state"});
  EXPECT_THAT(status, HasSubstr("the operator's own debt 2026-07-27 15:00 PHP 40,000.00 is overdue on 2026-06-F"));
  EXPECT_THAT(status, HasSubstr("owed to members 2026-07-28 PHP 40,000.00 to 2 members"));
}

TEST_F(Cash, ABankReferencePaysOnce) {
  bill_june();
  pay("B-1", "CAPIZ", "900000", "2026-07-20 10:00");
  const std::int64_t before = head();
  pay("B-1", "CAPIZ", "900000", "2026-07-20 10:00");
  EXPECT_EQ(head(), before);
  for (const std::string other : {"CAPIZ,900001", "DAGAT,900000"}) {
    const std::string refusal =
        fails(importing("payment,member,amount,received\nB-1," + other + ",2026-07-20 10:00\n", "2026-07-21"));
    EXPECT_THAT(refusal, HasSubstr("given.csv, line 2"));
    EXPECT_THAT(refusal, HasSubstr("B-1"));
  }
  EXPECT_THAT(balances("--at 2026-07-21"), HasSubstr("CAPIZ 0.00 0.00 93600.00 0.00"));
}

TEST_F(Cash, APaymentThatWasPaidOutIsReversedOnlyOnceItIsCovered) {
  bill_june();
  pay("B-1", "CAPIZ", "806400", "2026-07-27 10:00");
  ok("payout 2026-06-F --at 2026-07-28");
  const std::string reverse = "payment reverse B-1 --reason Recalled --at 2026-07-30";
  EXPECT_THAT(fails(reverse), HasSubstr("short by PHP 806400.00"));
  ok("funds 2026-06-F --amount 806400 --reference F-1 --reason Board --at 2026-07-29");
  ok(reverse);
  // 806,400 x 9% x 4 / 360.
  EXPECT_THAT(balances("--at 2026-07-30"), HasSubstr("CAPIZ 806400.00 806.40"));
  EXPECT_EQ(paid_out("--at 2026-07-31"), "ALON 0.00 0.00 362880.00; BAYO 0.00 0.00 120960.00");
}

TEST_F(Cash, NothingIsPaidOnAPreliminaryOrBeforeARunIsIssued) {
  trade("2026-06-25");
  ok("issue preliminary 2026-06 --at 2026-07-02");
  EXPECT_EQ(balances("--at 2026-07-03"), "");
  EXPECT_THAT(fails("payout 2026-06-P1 --at 2026-07-28"), HasSubstr("nothing is paid on a preliminary"));
  ok("issue final 2026-06 --at 2026-07-13");
  EXPECT_THAT(fails("payout 2026-06-F --at 2026-07-12"), HasSubstr("check --at"));
}

TEST_F(Cash, HledgerAcceptsTheJournalAndTotalsTheSame) {
  ok(importing("account,name,category,member\nDAGAT,Dagat,customer,\"Niño: A; B\"\n", "2026-01-01"));
  bill_june();
  ok(importing("security,member,form,amount,from\nS-1,CAPIZ,cash,50000,2026-01-01\n", "2026-07-14"));
  pay("\"B;1 | x\"", "\"Niño: A; B\"", "500000", "2026-07-27 10:00");
  ok("payout 2026-06-F --at 2026-07-28");
  ok("security draw S-1 --amount 20000 --reference D-1 --at 2026-07-29");
  write("market.journal", ok("ledger journal"));
  std::map<std::string, std::int64_t> ours;
  for (const Record& row : csv("ledger trial")) ours[row.at("account")] = centavos(row.at("balance"));
  program = "hledger";
  environment.emplace_back("LC_ALL=C.UTF-8");
  std::map<std::string, std::int64_t> theirs;
  for (const Record& row : parse_csv(ok("-f market.journal balance --flat --no-total -O csv")))
    theirs[row.at("account")] = centavos(row.at("balance").substr(4));
  EXPECT_EQ(ours, theirs);
  // 500,000 received, 483,840 paid out and 20,000 drawn.
  EXPECT_EQ(theirs.at("assets:bank"), 3'616'000);
  EXPECT_EQ(theirs.at("assets:security-deposits"), 3'000'000);
}

TEST_F(Cash, AFullReversalNetsToZeroWithItsTaxes) {
  ok(importing("parameter,value,from\nmarket_fee_per_mwh,7.77,2026-01-01\n", "2026-01-01"));
  ok(importing("account,name,category,withholding_agent\nCAPIZ,Capiz,customer,yes\n", "2026-01-01"));
  trade("2026-06-25", 3337);
  ok("issue final 2026-06 --at 2026-07-13");
  const Centavos billed = lines("statement lines 2026-06-F");
  for (const char* line : {"ALON vat", "ALON withholding-tax", "ALON market-fee-vat"})
    EXPECT_TRUE(billed.contains(line));
  std::string idle = "node,interval_end,mwh\n";
  for (const Record& row : parse_csv(read("day/readings.csv")))
    idle += row.at("node") + "," + row.at("interval_end") + ",0\n";
  ok(importing(idle, "2026-07-20") + " --reason \"No flow\"");
  ok("issue adjustment 2026-06 --reason \"No flow\" --at 2026-07-21");
  Centavos undone = lines("statement lines 2026-06-A1");
  for (auto& entry : undone) entry.second = -entry.second;
  EXPECT_EQ(undone, billed);
}

}  // namespace
}  // namespace tuos::testing
