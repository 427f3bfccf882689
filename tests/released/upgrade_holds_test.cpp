// The wrong outcomes of holds and claims that the second release recorded are put right by adjustments.
// tests/fixtures/format-2/README.md has their figures.

#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

class UpgradedHolds : public ::testing::Test, public Office {
 protected:
  UpgradedHolds() { ok(fmt::format("log restore \"{}\"", source_path("tests/fixtures/format-2/orders/log.tuoslog"))); }

  std::string status_of(const std::string& period) const { return ok("status " + period + " --at 2026-10-15"); }

  /// Status must ask for it before, and not after.
  void adjust(const std::string& period) const {
    EXPECT_THAT(status_of(period), HasSubstr("would change")) << period;
    ok("issue adjustment " + period + " --reason Mended --override Upgrade --at 2026-10-15");
    EXPECT_THAT(status_of(period), Not(HasSubstr("would change"))) << period;
  }

  Centavos sum_of_runs(const std::vector<std::string>& runs) const {
    Centavos total;
    for (const std::string& run : runs) {
      for (const auto& [line, amount] : lines("statement lines " + run)) total[line] += amount;
    }
    std::erase_if(total, [](const auto& line) { return line.second == 0; });
    return total;
  }

  void expect_export_agrees(const std::string& run) const {
    ok("statement export " + run + " --out " + run);
    EXPECT_THAT(ok("statement check " + run), HasSubstr("all agree"));
  }
};

TEST_F(UpgradedHolds, AClaimGivesBackWhatAnExemptionHadPaid) {
  EXPECT_THAT(status_of("2026-01"), Not(HasSubstr("mended")));
  adjust("2026-03");
  // Costs of 265,000, less 144,000 of energy and 96,000 of exemption.
  EXPECT_EQ(sum_of_runs({"2026-03-F", "2026-03-A1"}).at("KIDLAT compensation"), 25'000'00);
  ok("replay");
}

TEST_F(UpgradedHolds, InterestOnHeldMoneyIsTakenBackOnce) {
  adjust("2026-02");
  // The dispute moved 12,000 from AGOS to GULOD, and 1% of that is due.
  const Centavos all = sum_of_runs({"2026-02-A1", "2026-02-A2"});
  EXPECT_EQ(all.at("AGOS interest"), -120'00);
  EXPECT_EQ(all.at("GULOD interest"), 120'00);
  EXPECT_FALSE(all.contains("BAGYO interest"));
  EXPECT_FALSE(all.contains("HAMOG interest"));
  EXPECT_THAT(ok("explain 2026-02-A2 BAGYO --charge interest"), HasSubstr("for the held money of 2026-02-A1"));
  expect_export_agrees("2026-02-A1");
  expect_export_agrees("2026-02-A2");
  EXPECT_THAT(ok("issue adjustment 2026-02 --reason Again --at 2026-10-16"), HasSubstr("Nothing to adjust"));
  ok("replay");
}

TEST_F(UpgradedHolds, AHoldAndItsReleaseComeToTheTaxOfNoOrder) {
  adjust("2026-04");
  const Centavos all = sum_of_runs({"2026-04-F", "2026-04-A1", "2026-05-F"});
  // 12% of ULAP's 210,000, of which LAMBAK bought 60% and HAMOG 40%.
  EXPECT_EQ(all.at("ULAP vat"), 25'200'00);
  EXPECT_EQ(all.at("LAMBAK vat"), -15'120'00);
  EXPECT_EQ(all.at("HAMOG vat"), -10'080'00);
  EXPECT_FALSE(all.contains("SIKAT vat"));
  EXPECT_THAT(status_of("2026-05"), Not(HasSubstr("would change")));
  ok("replay");
}

TEST_F(UpgradedHolds, AReleaseMovesToTheMemberWhoseMoneyWasHeld) {
  EXPECT_THAT(status_of("2026-06"), Not(HasSubstr("would change")));
  adjust("2026-07");
  // 300,000 and its VAT.
  EXPECT_THAT(ok("ledger history LUMA --at 2026-10-15"), HasSubstr("-336,000.00"));
  EXPECT_EQ(by_line(csv("statement lines 2026-07-A1 --account SAPA --member SARIWA")).at("SAPA released"), 300'000'00);
  EXPECT_THAT(ok("ledger held --at 2026-10-16"), Not(HasSubstr("SAPA")));
  expect_export_agrees("2026-07-A1");
  ok("replay");
}

TEST_F(UpgradedHolds, AReleaseOfNothingHeldIsTakenBackUntilItsHoldIsBilled) {
  EXPECT_THAT(status_of("2026-09"), HasSubstr("those of 2026-08 hold nothing under it"));
  adjust("2026-09");
  EXPECT_FALSE(sum_of_runs({"2026-09-F", "2026-09-A1"}).contains("PARANG released"));
  adjust("2026-08");
  adjust("2026-09");
  EXPECT_EQ(lines("statement lines 2026-09-A2").at("PARANG released"), -150'000'00);
  EXPECT_THAT(ok("ledger held --at 2026-10-16"), Not(HasSubstr("PARANG")));
  ok("replay");
}

}  // namespace
}  // namespace tuos::testing
