// The wrong books, exposures and openings of the second release are corrected, or put right with new events.
// tests/fixtures/format-2/README.md has their figures.

#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

using ::testing::AllOf;

class UpgradedBooks : public ::testing::Test, public Office {
 protected:
  void restore_history(const std::string& name) const {
    ok(fmt::format("log restore \"{}\"", source_path("tests/fixtures/format-2/" + name + "/log.tuoslog")));
  }

  /// By member.
  ByName<std::string> changes(const std::string& at) const {
    ByName<std::string> found;
    for (const Record& row : csv("status --at " + at)) {
      if (row.at("topic") == "changed" && row.at("period").empty()) found[row.at("item")] = row.at("state");
    }
    return found;
  }

  std::string balance(const std::string& member, const std::string& column) const {
    for (const Record& row : csv("ledger balances --at 2026-10-22")) {
      if (row.at("member") == member) return row.at(column);
    }
    return "0.00";
  }
};

TEST_F(UpgradedBooks, StatusNamesTheDebtsThatChangedAndTheRefusedStepsCanBeTaken) {
  restore_history("debts");
  const ByName<std::string> changed = changes("2026-10-21");
  EXPECT_THAT(changed.at("DAGAT"), HasSubstr("what it owes from PHP 0.00 to PHP 50,400.00"));
  EXPECT_THAT(changed.at("HAMOG"), HasSubstr("its prepayment from PHP 140,000.00 to PHP 0.00"));
  EXPECT_THAT(changed.at("PARANG"), HasSubstr("what it owes from PHP 336.00 to PHP 0.00"));
  EXPECT_THAT(csv("notices --member PARANG --kind default --at 2026-10-21"), ::testing::IsEmpty());

  ok("payment reverse CQ-31 --reason Bounced --at 2026-01-14");
  EXPECT_EQ(balance("NAYON", "owes"), "64000.00");
  ok("payout returned RF-32 --reason Closed --at 2026-05-21");
  EXPECT_EQ(balance("LAMBAK", "prepaid"), "45000.00");
  ok("security draw DEP-3 --amount 210000 --reference DR-32 --at 2026-10-21");
  const auto paid_on = [&](const std::string& run) {
    std::int64_t total = 0;
    for (const Record& row : csv("payout " + run + " --at 2026-10-22")) total += centavos(row.at("paid"));
    return total;
  };
  EXPECT_EQ(paid_on("2026-03-F"), 140'000'00);
  EXPECT_EQ(paid_on("2026-08-F"), 210'000'00);
  EXPECT_EQ(changes("2026-10-21"), changed);
  ok("replay");
}

TEST_F(UpgradedBooks, ANeedlessDrawdownCanBeRestoredOnTheDayThatItWasRefused) {
  restore_history("debts");
  ok("security restore DEP-2 --amount 336000 --reference BA-31 --reason Paid --at \"2026-08-14 10:00\"");
  EXPECT_THAT(ok("security list --at 2026-10-21"), ::testing::ContainsRegex("DEP-2 .*700,000.00 +700,000.00"));
  ok("replay");
}

TEST_F(UpgradedBooks, StatusNamesTheExposuresThatChanged) {
  restore_history("exposure");
  const ByName<std::string> changed = changes("2026-12-03");
  // (302,400 + 504,000) / 2 x 35 / 30, and 336,000 x 35 / 30.
  EXPECT_THAT(changed.at("TAMA"), HasSubstr("its maximum exposure for 2027 from PHP 0.00 to PHP 470,400.00"));
  EXPECT_THAT(changed.at("GULOD"), HasSubstr("its maximum exposure for 2027 from PHP 0.00 to PHP 392,000.00"));
  EXPECT_THAT(changed.at("TANOD"), HasSubstr("what it owes from PHP 56.00 to PHP 0.00"));
  EXPECT_THAT(ok("notices --member TAMA --at 2026-12-03"), AllOf(HasSubstr("assessment"), HasSubstr("470,400.00")));
}

TEST_F(UpgradedBooks, AnOpeningTakesItsCertificatesAndStatusAsksForWhatItHeld) {
  restore_history("opening");
  write("certificate.csv", "certificate,period,buyer,seller,amount\nC-1,2026-04,DAGAT,KIDLAT,9000\n");
  ok("import certificate.csv --at 2026-07-20");
  EXPECT_THAT(ok("status 2026-06 --at 2026-07-20"), HasSubstr("hold nothing under it"));
  ok("replay");
}

TEST_F(UpgradedBooks, AnIntervalHasOnePriceAloneAndWithinItsDay) {
  restore_history("network");
  Records within = csv("clear 2026-03-11 --at 2026-03-20");
  std::erase_if(within, [](const Record& row) { return row.at("interval_end") != "2026-03-11 00:20"; });
  EXPECT_EQ(within.size(), 6U);
  EXPECT_EQ(within, csv("clear 2026-03-11 --interval 00:20 --at 2026-03-20"));
}

}  // namespace
}  // namespace tuos::testing
