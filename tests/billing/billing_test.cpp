#include "billing/statements/interest.hpp"
#include "billing/statements/period_result.hpp"
#include "billing/statements/timetable.hpp"
#include "events/reference_events.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

Rulebook default_rules() {
  Rulebook rules;
  for (const Record& row : parse_csv(read_file(source_path("tools/app/defaults/parameters.csv")))) {
    rules.add({named<Parameter>(row.at("parameter")).value(), row.at("value")});
  }
  for (const Record& row : parse_csv(read_file(source_path("tools/app/defaults/holidays.csv")))) {
    rules.calendar.add_holiday(day(row.at("holiday").c_str()), row.at("name"));
  }
  return rules;
}

std::string deadlines(Period period) {
  const Timetable dates = timetable(period, default_rules());
  return joined(std::array{dates.preliminary.text(), dates.corrections.text(), dates.preliminary_disputes.text(),
                           dates.final.text(), dates.payment.due.text(), dates.payment.payout.text()});
}

TEST(Timetable, MovesPastAWeekend) {
  // 25 July 2026 is a Saturday.
  EXPECT_EQ(deadlines({2026, 6}), "2026-07-02, 2026-07-09, 2026-07-10, 2026-07-13, 2026-07-27 15:00, 2026-07-28");
}

TEST(Timetable, MovesPastHolyWeek) {
  // 25 and 26 March 2027 are Maundy Thursday and Good Friday; 25 February plus 18 days is Monday 15 March.
  EXPECT_EQ(deadlines({2027, 2}), "2027-03-04, 2027-03-11, 2027-03-12, 2027-03-15, 2027-03-29 15:00, 2027-03-30");
}

TEST(Timetable, MovesPastChristmasAndNewYear) {
  EXPECT_EQ(deadlines({2026, 11}), "2026-12-02, 2026-12-10, 2026-12-10, 2026-12-14, 2026-12-28 15:00, 2026-12-29");
  EXPECT_EQ(deadlines({2026, 12}), "2027-01-04, 2027-01-08, 2027-01-09, 2027-01-12, 2027-01-25 15:00, 2027-01-26");
}

TEST(Timetable, AnAdjustmentIsDueOnTheFirstWorkingDayFromTheTenth) {
  const PaymentDates dates = adjustment_payment(day("2026-12-20"), default_rules());
  EXPECT_EQ(dates.due.text(), "2027-01-04 15:00");
  EXPECT_EQ(dates.payout.text(), "2027-01-05");
}

Billed<Exact> thousandths(std::int64_t count) { return {{}, {count * power_of_ten(10)}}; }

TEST(Closing, SharesTheRoundingRemainderOverSurplusLines) {
  // 10.006 + 10.006 round up and -50.024 rounds towards zero, which leaves one centavo too many.
  const Lines lines = close_lines({{{{"G1", "G1"}, Charge::energy}, thousandths(10'006)},
                                   {{{"G2", "G2"}, Charge::energy}, thousandths(10'006)},
                                   {{{"L", "L"}, Charge::energy}, thousandths(-50'024)},
                                   {{{"L", "L"}, Charge::surplus}, thousandths(20'008)},
                                   {{{"M", "M"}, Charge::surplus}, thousandths(10'004)}});
  EXPECT_EQ(lines.at({{"L", "L"}, Charge::surplus}).amount.text(), "20.00");
  EXPECT_EQ(lines.at({{"M", "M"}, Charge::surplus}).amount.text(), "10.00");
}

TEST(Closing, GivesTheRemainderToTheOperatorWhenThereIsNoSurplusLine) {
  const Lines lines = close_lines({{{{"G1", "G1"}, Charge::energy}, thousandths(6)},
                                   {{{"G2", "G2"}, Charge::energy}, thousandths(6)},
                                   {{{"L", "L"}, Charge::energy}, thousandths(-12)}});
  EXPECT_EQ(lines.at({{"OPERATOR", "OPERATOR"}, Charge::surplus}).amount.text(), "-0.01");
}

TEST(Interest, PaidEqualsReceivedAndIgnoresFees) {
  // 100.00 x 6% x 61 / 360 = 1.0167, so 1.02 is shared on each side.
  const Lines lines = interest_lines({{{{"A", "A"}, Charge::energy}, {{}, {10'000}}},
                                      {{{"A", "A"}, Charge::market_fee}, {{}, {-5'000}}},
                                      {{{"B", "B"}, Charge::energy}, {{}, {-2'500}}},
                                      {{{"C", "C"}, Charge::energy}, {{}, {-2'500}}},
                                      {{{"OPERATOR", "OPERATOR"}, Charge::surplus}, {{}, {-5'000}}}},
                                     {{6'000'000}, 61, 360});
  std::string amounts;
  for (const auto& [key, line] : lines) amounts += key.account + " " + line.amount.text() + " ";
  EXPECT_EQ(amounts, "A 1.02 B -0.26 C -0.25 OPERATOR -0.51 ");
}

}  // namespace
}  // namespace tuos::testing
