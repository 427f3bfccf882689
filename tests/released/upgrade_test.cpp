// The wrong outcomes that release 0.1.0 recorded are put right with new events. tests/fixtures/format-1/README.md has
// their figures.

#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

class Upgraded : public ::testing::Test, public Office {
 protected:
  void restore_history(const std::string& name) const {
    ok(fmt::format("log restore \"{}\"", source_path("tests/fixtures/format-1/" + name + "/log.tuoslog")));
  }

  /// Owes, prepaid and owed; empty if it has none.
  std::string balance_of(const std::string& member) const {
    for (const Record& row : csv("ledger balances --at 2026-12-01")) {
      if (row.at("member") == member) return row.at("owes") + " " + row.at("prepaid") + " " + row.at("owed");
    }
    return "";
  }

  /// What the final and its adjustments come to.
  Centavos billed(const std::string& period) const {
    Centavos total;
    for (const Record& run : csv("runs " + period)) {
      if (run.at("run").find("-P") != std::string::npos) continue;
      for (const auto& [line, amount] : lines("statement lines " + run.at("run"))) total[line] += amount;
    }
    return total;
  }
};

TEST_F(Upgraded, AnOrderlyHistoryStillEndsWithNothingOwedAndNothingToDo) {
  restore_history("orderly");
  EXPECT_THAT(csv("ledger balances --at 2026-12-01"), ::testing::IsEmpty());
  for (const Record& row : csv("ledger trial --at 2026-12-01"))
    EXPECT_THAT(row.at("account"), ::testing::ContainsRegex(":security|-fees$|:vat-payable"));
  EXPECT_THAT(csv("notices --kind default --at 2026-12-01"), ::testing::IsEmpty());
  for (const Record& row : csv("status --at 2026-12-01")) EXPECT_EQ(row.at("topic"), "timetable") << row.at("state");
  EXPECT_EQ(csv("todo --at 2026-12-01").at(0).at("step"), "tuos publish 2026-04 --out DIR");
  EXPECT_THAT(ok("publish 2026-04 --out public --at 2026-12-01"), HasSubstr("agree with 2026-04-F"));
  EXPECT_THAT(csv("todo --at 2026-12-01"), ::testing::IsEmpty());
}

TEST_F(Upgraded, StatusReportsAMendedFormulaAndAnAdjustmentCarriesItsDifference) {
  restore_history("trading");
  EXPECT_THAT(ok("status 2026-04 --at 2026-09-01"), HasSubstr("a formula was mended"));
  EXPECT_THAT(ok("diff 2026-04-F --format csv"),
              HasSubstr("ILAW,transmission-rights,0.000000000,79200.00,,calculation 3 in place of 1"));
  ok("issue adjustment 2026-04 --reason Mended --at 2026-09-01");
  // 24 MWh x (6,100 - 2,500), where 7,200.00 was billed.
  EXPECT_EQ(lines("statement lines 2026-04-A1").at("ILAW transmission-rights"), 8'640'000 - 720'000);
  EXPECT_THAT(ok("status 2026-04 --at 2026-09-01"), Not(HasSubstr("mended")));
  ok("issue adjustment 2026-03 --reason Mended --at 2026-09-01");
  EXPECT_EQ(billed("2026-03").at("IMBAK energy"), lines("settle 2026-03").at("IMBAK energy"));
  ok("replay");
}

TEST_F(Upgraded, AnAdjustmentMovesAnOldBillToItsMembersWithItsTax) {
  restore_history("members");
  for (const std::string period : {"2026-03", "2026-04"}) {
    EXPECT_THAT(ok("status " + period + " --at 2026-09-01"), HasSubstr("would change"));
    ok("issue adjustment " + period + " --reason Mended --at 2026-09-01");
    for (const Record& statement : csv("statement export " + period + "-A2 --out " + period)) {
      std::int64_t vat = 0;
      for (const Record& row : parse_csv(read(statement.at("folder") + "/allocation.csv")))
        vat += centavos(row.at("vat_on_sales")) + centavos(row.at("vat_on_purchases"));
      EXPECT_EQ(vat,
                by_line(parse_csv(read(statement.at("folder") + "/statement.csv")))[statement.at("account") + " vat"])
          << statement.at("folder");
    }
  }
  EXPECT_THAT(read("2026-03/TINDAHAN@DATI/statement.txt"), HasSubstr("You pay PHP 226,800.00"));
  EXPECT_THAT(read("2026-03/ILAW@ILWA/statement.txt"), HasSubstr("You are paid PHP 252,000.00"));
  EXPECT_THAT(fails("explain 2026-03-A2 TINDAHAN"), HasSubstr("choose one with --member"));
  ok("waive 2026-03-F --member ILWA --reference W-1 --reason Mistyped --at 2026-09-01");
  EXPECT_EQ(balance_of("ILWA"), "");
  // 12% of its energy of 270,000, and of the 15,000 that it pays HABI.
  EXPECT_EQ(billed("2026-04").at("PANDAY vat"), -3'420'000);
  ok("replay");
}

TEST_F(Upgraded, TheBooksFollowFactsThatAPayoutHadFrozen) {
  restore_history("payouts");
  EXPECT_EQ(balance_of("KAMALIG"), "");
  EXPECT_EQ(balance_of("GILING"), "");
  // The release's own event, sent again, is a repeat.
  const std::int64_t before = head();
  ok("funds 2026-05-F --amount 252000 --reference FD-1 --reason Again --at 2026-12-01");
  EXPECT_EQ(head(), before);
}

TEST_F(Upgraded, ARoutineDeregistrationAndAMisdatedRunCanBeWithdrawn) {
  restore_history("defaults");
  const std::string notice = csv("notices --all --member KAMALIG --kind deregistration").at(0).at("notice");
  ok("withdraw --reason Routine --event " + notice);
  EXPECT_THAT(ok("status --at 2026-12-01"), HasSubstr("tuos member reinstate KAMALIG"));
  ok("replay");

  const Office other;
  other.ok(fmt::format("log restore \"{}\"", source_path("tests/fixtures/format-1/receipts/log.tuoslog")));
  other.ok("withdraw --run 2026-07-P1 --run 2026-07-F --reason Misdated");
  EXPECT_EQ(other.csv("issue final 2026-07 --at 2026-08-12").at(0).at("run"), "2026-07-F2");
  other.ok("replay");
}

}  // namespace
}  // namespace tuos::testing
