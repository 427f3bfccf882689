// Withdrawing and repeating, through the commands. tests/histories tries every order of slips in memory.
// DAGAT's waiver is 483,840 x 9% x 4 / 360 = 483.84 to its drawdown, and a day's 96.08 on the 384,323.84 left.

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

class WayBack : public FlatMarket {
 public:
  WayBack() { bill_june(); }

  /// Runs a command and returns the position of the last event.
  std::int64_t enter(const std::string& command) const {
    ok(command);
    return head();
  }
  static std::string withdrawing(std::int64_t event) {
    return fmt::format("withdraw --event {} --reason Slip --at 2026-08-20", event);
  }
  std::string books() const {
    return ok("ledger trial --at 2026-08-20") + ok("ledger ageing --at 2026-08-20") + ok("prudential --at 2026-08-20");
  }
  std::string views() const {
    std::string text;
    for (const char* view : {"runs", "lines", "dispute_steps", "cash", "notices", "acts"})
      text += value(
          fmt::format("SELECT coalesce(string_agg(v::text, ' ' ORDER BY v::text), '') FROM tuos_views.{} v", view));
    return text;
  }

  /// One of each act, every one of which the books allow after those before it.
  std::vector<std::string> every_act() const {
    ok(importing("security,member,form,amount,from\nS-1,DAGAT,cash,900000,2026-01-01\n", "2026-07-13"));
    pay("B-1", "CAPIZ", "900000", "2026-07-27 10:00");
    pay("B-2", "DAGAT", "1000", "2026-07-27 10:00");
    return {"payment reverse B-2 --reason Bounced --at 2026-07-28",
            "payment refund CAPIZ --amount 93600 --reference OUT-1 --reason Excess --at 2026-07-28",
            "member hold BAYO --reason Garnished --at 2026-07-28",
            "funds 2026-06-F --amount 40000 --reference F-1 --reason Board --at 2026-07-28",
            "payout 2026-06-F --at 2026-07-28",
            "notices --issue --member DAGAT --kind default --at 2026-07-29",
            "security draw S-1 --amount 100000 --reference D-1 --at 2026-07-30",
            "waive 2026-06-F --member DAGAT --reference W-1 --reason Outage --at 2026-07-31",
            "defer 2026-06-F --member DAGAT --first-due 2026-09-25 --reason Order --at 2026-08-03",
            "write-off 2026-06-F --member DAGAT --amount 840 --reference W-2 --reason Small --at 2026-08-04",
            "member project CAPIZ --amount 5000 --reason New --at 2026-08-05",
            "member suspend CAPIZ --reason Receivership --at 2026-08-06",
            "dispute open D-1 --period 2026-06 --account CAPIZ --reason Meter --at 2026-08-07"};
  }
};

TEST_F(WayBack, EveryActCanBeWithdrawnAndEnteredAgain) {
  for (const std::string& act : every_act()) {
    SCOPED_TRACE(act);
    const std::string before = books() + views();
    const std::int64_t last = enter(act);
    const std::string after = books();
    ok(withdrawing(last));
    EXPECT_EQ(books() + views(), before);
    EXPECT_EQ(enter(act), last + 2);
    EXPECT_EQ(books(), after);
  }
  const std::string live = views();
  ok("replay");
  ok("rebuild");
  EXPECT_EQ(views(), live);
  EXPECT_EQ(value("SELECT string_agg(concat_ws(' ', kind, member, amount, reason), '; ' ORDER BY position) FROM "
                  "tuos_views.acts"),
            "refund CAPIZ 93600.00 Excess; hold BAYO Garnished; security-drawdown DAGAT 100000.00; waiver DAGAT 579.92 "
            "Outage; deferral DAGAT Order; write-off DAGAT 840.00 Small");
  EXPECT_EQ(value("SELECT count(*)::text FROM tuos_views.withdrawals WHERE reason = 'Slip'"), "13");
}

TEST_F(WayBack, AStepTakenTwiceRecordsNothingAndSaysSo) {
  for (const std::string& act : every_act()) {
    const std::int64_t last = enter(act);
    const Outcome again = run(act + " --format csv");
    EXPECT_EQ(std::pair(again.status, head()), std::pair(0, last)) << act << again.err;
    EXPECT_THAT(again.err, HasSubstr("othing was recorded")) << act;
  }
  const std::string funds = "funds 2026-06-F --reference F-1 --reason Board --at 2026-07-29 --amount ";
  EXPECT_THAT(run(funds + "40000").err, HasSubstr("stands, dated 2026-07-28"));
  EXPECT_THAT(fails(funds + "4000"), HasSubstr("already recorded with other content"));
  EXPECT_THAT(run(importing("payment,member,amount,received\nB-2,DAGAT,1000,2026-07-27 10:00\n", "2026-08-10")).err,
              HasSubstr("is reversed"));
}

TEST_F(WayBack, ARunWithLaterActsIsRefusedWithTheirNamesUntilTheyGoToo) {
  ok("statement export 2026-06-F --account ALON --out before");
  pay("B-1", "CAPIZ", "806400", "2026-07-27 10:00");
  const std::int64_t paid = enter("payout 2026-06-F --at 2026-07-28");
  const std::string refusal = fails("withdraw --run 2026-06-F --reason Slip");
  EXPECT_THAT(refusal, HasSubstr(fmt::format("event {}, the payout to BAYO", paid)));
  EXPECT_THAT(refusal, HasSubstr("tuos issue adjustment 2026-06"));
  EXPECT_THAT(fails(withdrawing(paid - 3)), HasSubstr("tuos withdraw --run 2026-06-F"));
  const std::string together =
      fmt::format("withdraw --run 2026-06-F --event {} --event {} --reason Slip", paid, paid - 1);
  ok(together + " --dry-run");
  EXPECT_EQ(head(), paid);
  ok(together);
  EXPECT_THAT(fails(withdrawing(head())), HasSubstr("entering it again"));
  EXPECT_THAT(fails("payout 2026-06-F --at 2026-07-28"), HasSubstr("was withdrawn"));
  EXPECT_EQ(cells("ledger balances", {"member", "prepaid", "owes"}), "CAPIZ 806400.00 0.00");

  EXPECT_EQ(cells("issue final 2026-06 --at 2026-07-13", {"run"}), "2026-06-F2");
  EXPECT_EQ(cells("runs", {"run"}) + ", " + cells("runs --withdrawn", {"run"}), "2026-06-F2, 2026-06-F");
  EXPECT_THAT(run("statement export 2026-06-F --account ALON --out after").err, HasSubstr("was withdrawn"));
  EXPECT_TRUE(files_below(path("before")) == files_below(path("after")));
  EXPECT_EQ(cells("replay", {"run", "result"}),
            "2026-06-F identical; 2026-06-F2 identical; payout of 2026-06-F identical; projections identical");
}

TEST_F(WayBack, AReceiptThatWasPaidOutGoesWithAWarningThatNamesThePayout) {
  pay("B-1", "CAPIZ", "806400", "2026-07-27 10:00");
  const std::int64_t paid = enter("payout 2026-06-F --at 2026-07-28");
  EXPECT_THAT(
      run(withdrawing(paid - 2)).err,
      HasSubstr(fmt::format("the payout of events {} to {} rested on it, so 2026-06 has paid out PHP 806,400.00 more",
                            paid - 1, paid)));
  EXPECT_THAT(ok("status --at 2026-08-20"), HasSubstr("has paid out PHP 806,400.00 more than it holds"));
  pay("B-2", "DAGAT", "483840", "2026-07-27 10:00");
  EXPECT_EQ(cells("payout 2026-06-F --at 2026-08-20", {"paid"}), "0.00; 0.00");
}

TEST_F(WayBack, ANoticeOrAStepIsHeldByWhatFollowedFromIt) {
  const std::int64_t noticed = enter("notices --issue --member DAGAT --kind default --at 2026-07-28");
  const std::int64_t suspended = enter("notices --issue --member DAGAT --kind suspension --at 2026-07-30");
  EXPECT_THAT(fails(withdrawing(noticed)),
              HasSubstr(fmt::format("event {}, the suspension notice to DAGAT", suspended)));
  pay("B-1", "DAGAT", "483840", "2026-07-27 10:00");
  EXPECT_THAT(ok("status --at 2026-07-31"), HasSubstr("the facts no longer show its grounds"));
  EXPECT_EQ(cells("notices --member DAGAT --at 2026-07-31", {"kind"}), "revocation");

  const std::int64_t opened = enter("dispute open D-1 --period 2026-06 --account CAPIZ --reason Meter --at 2026-08-03");
  const std::int64_t rejected = enter("dispute decide D-1 --reject --reason Slip --at 2026-08-04");
  EXPECT_THAT(fails(withdrawing(opened)), HasSubstr("dispute D-1, rejected"));
  ok(withdrawing(rejected));
  ok("dispute decide D-1 --uphold --reason Right --at 2026-08-04");
  EXPECT_EQ(cells("dispute show D-1", {"step"}), "noticed; upheld");
}

TEST_F(WayBack, AClaimsStepIsWithdrawnFromTheLastBack) {
  const std::int64_t filed = enter(
      "claim file C-1 --node G-ALON --kind constrained-on --from \"2026-06-25 10:05\" --to \"2026-06-25 11:00\" --fuel "
      "90000 --om 0 --at 2026-07-01");
  const std::int64_t rejected = enter("claim reject C-1 --reason Slip --at 2026-07-02");
  EXPECT_THAT(fails(withdrawing(filed)), HasSubstr("claim C-1, rejected"));
  ok(withdrawing(rejected));
  ok("claim approve C-1 --reason Right --at 2026-07-02");
  // The hour had earned 12 x 3 MWh x 1,000.
  EXPECT_EQ(cells("claim list", {"state", "amount"}), "approved 54000.00");
}

TEST_F(WayBack, ReplayCatchesAnActThatTheBooksDidNotAllow) {
  pay("B-1", "CAPIZ", "900000", "2026-07-27 10:00");
  const std::int64_t refunded =
      enter("payment refund CAPIZ --amount 93600 --reference OUT-1 --reason Excess --at 2026-07-28");
  const Office forged;
  forge(forged, refunded, [&](Event& event) {
    if (event.position == refunded) event.body.replace(event.body.find("93600"), 5, "93601");
  });
  forged.ok("rebuild");
  EXPECT_THAT(forged.fails("replay", 3), HasSubstr("holds only PHP 93,600.00 of prepayment for CAPIZ"));
}

}  // namespace
}  // namespace tuos::testing
