// Validation and substitution of readings, and output against schedule.

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

class Metering : public FlatMarket {
 public:
  /// Each row is "HH:MM,mwh", of G-ALON on 25 June.
  void misread(const std::vector<std::string>& rows) const {
    std::string text = "node,interval_end,mwh\n";
    for (const std::string& row : rows) text += "G-ALON,2026-06-25 " + row + "\n";
    ok(importing(text, "2026-06-27"));
  }
  std::int64_t sold() const { return lines("settle 2026-06 --day 2026-06-25").at("ALON energy"); }
};

TEST_F(Metering, EachCheckFindsWhatPassesItsToleranceAndNoMore) {
  trade("2026-06-25");
  // The schedule is 3 MWh and the capacity 5, so the tolerances end at 3.6, 5.25 and 12.
  misread({"01:00,3.6", "02:00,3.61", "03:00,5.25", "04:00,5.26", "05:00,12", "06:00,12.01"});
  EXPECT_EQ(
      cells("meters check 2026-06", {"check", "first_interval_end"}),
      "spike 2026-06-25 06:00; over-capacity 2026-06-25 04:00; over-capacity 2026-06-25 05:00; "
      "over-capacity 2026-06-25 06:00; far-from-schedule 2026-06-25 02:00; far-from-schedule 2026-06-25 03:00; "
      "far-from-schedule 2026-06-25 04:00; far-from-schedule 2026-06-25 05:00; far-from-schedule 2026-06-25 06:00");
  EXPECT_EQ(cells("meters check 2026-06 --node G-BAYO", {"check"}), "");
}

TEST_F(Metering, GapsThatAreSubstitutedAreMarkedAndLetAFinalThrough) {
  trade("2026-06-25");
  ok("withdraw --file readings.csv --reason Wrong --at 2026-06-27");
  EXPECT_EQ(cells("meters check 2026-06 --node G-ALON", {"check", "intervals"}), "gap 288");
  fails("issue final 2026-06 --at 2026-07-13");
  EXPECT_THAT(fails("meters substitute 2026-06 --method interpolate --reason Modem --at 2026-06-28"),
              HasSubstr("no estimate"));
  EXPECT_EQ(cells("meters substitute 2026-06 --reason Modem --at 2026-06-28", {"node", "intervals"}),
            "G-ALON 288; G-BAYO 288; L-CAPIZ 288; L-DAGAT 288");
  ok("issue final 2026-06 --at 2026-07-13");
  EXPECT_EQ(lines("statement lines 2026-06-F").at("ALON energy"), 86'400'000);
  ok("statement export 2026-06-F --out out");
  EXPECT_THAT(read("out/ALON/energy.csv"), HasSubstr("estimated"));
}

TEST_F(Metering, WrongReadingsAreReplacedByALineOrByTheWeekBefore) {
  trade("2026-06-18");
  trade("2026-06-25");
  misread({"10:05,99", "10:10,99", "10:15,6"});
  const std::string substitute =
      "meters substitute 2026-06 --node G-ALON --from \"2026-06-25 10:05\" "
      "--to \"2026-06-25 10:10\" --reason Fault --at 2026-06-28 --method ";
  ok(substitute + "interpolate");
  // 4, 5 and 6 in place of three readings of 3.
  EXPECT_EQ(sold(), 87'000'000);
  ok(substitute + "previous-week");
  EXPECT_EQ(sold(), 86'700'000);
  ok(importing("node,interval_end,corrected_mwh\nG-ALON,2026-06-25 10:05,2\n", "2026-06-28"));
  EXPECT_THAT(fails(substitute + "schedule"), HasSubstr("notified correction"));
  EXPECT_EQ(sold(), 86'600'000);
}

TEST_F(Metering, OutputIsComparedWithTheInstructionElseTheSchedule) {
  trade("2026-06-25");
  misread({"01:00,3.09", "02:00,3.1", "03:00,4", "04:00,2"});
  write("mru.csv",
        "TIME_INTERVAL,RESOURCE_NAME,SO_MW_INSTRUCTION\n2026-06-25 03:00,G-ALON,12\n2026-06-25 04:00,G-ALON,24\n");
  ok(importing("node,interval_end,instructed_mw\nG-ALON,2026-06-25 03:00,48\n", "2026-06-27") + " mru.csv");
  EXPECT_EQ(cells("dispatch 2026-06", {"node", "deviation_mwh", "instructed", "outside_tolerance"}),
            "G-ALON 0.190000000 2 1; G-BAYO 0.000000000 0 0");
}

}  // namespace
}  // namespace tuos::testing
