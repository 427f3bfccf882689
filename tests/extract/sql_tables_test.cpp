// `extract sql`, and the views that it loads.

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

class SqlTables : public FlatMarket {
 protected:
  /// The answer that an auditor gets, or PostgreSQL's complaint.
  std::string asked(const std::string& what, const std::string& view) const {
    try {
      return value(fmt::format("SELECT ({})::text FROM tuos_views.{}", what, view), "tuos_auditor");
    } catch (const std::runtime_error& error) {
      return error.what();
    }
  }
  static auto is_outdated() { return HasSubstr("were loaded before an event that may change them"); }
};

/// CAPIZ takes 2.5 MWh in each of 288 intervals, and owes 806,400 for them.
TEST_F(SqlTables, HoldTheChosenPeriodsAndRefuseToAnswerWhenOutOfDate) {
  bill_june();
  trade("2026-06-26");
  ok(importing("security,member,form,amount,from\nS-1,CAPIZ,cash,5000,2026-01-01\n", "2026-07-14"));
  EXPECT_THAT(fails("extract sql --period 2026-06 --dry-run", 0), HasSubstr("31 trading days"));
  EXPECT_EQ(value("SELECT (to_regclass('tuos_views.loaded') IS NULL)::text"), "true");
  ok("extract sql --at 2026-07-15");
  EXPECT_THAT(asked("count(*)", "readings"), HasSubstr("no period of readings is loaded"));
  EXPECT_EQ(asked("owes, stands_at", "balances WHERE member = 'CAPIZ'"), "(806400.00,\"2026-07-15 00:00:00\")");
  EXPECT_EQ(asked("value, valid_to, state", "securities"), "(5000.00,,valid)");
  EXPECT_THAT(fails("extract sql --period 2026-06 --at 2026-07-15", 0), HasSubstr("Wrote 2304 rows"));
  EXPECT_THAT(fails("extract sql --period 2026-06 --at 2026-07-15", 0), HasSubstr("Wrote 0 rows"));
  const std::string capiz = "readings WHERE node = 'L-CAPIZ'";
  EXPECT_EQ(asked("sum(mwh)", capiz), "-720.000000000");
  EXPECT_EQ(asked("sum(mwh * price)",
                  "readings JOIN tuos_views.prices USING (trading_day, node, interval_end) "
                  "WHERE node = 'G-ALON'"),
            "864000.0000000000000");

  pay("B-1", "CAPIZ", "6400", "2026-07-16");
  ok(importing("node,interval_end,mwh\nL-CAPIZ,2026-06-26 00:05,-9\n", "2026-07-16") + " --reason Meter");
  EXPECT_THAT(asked("count(*)", "balances"), is_outdated());
  EXPECT_EQ(asked("sum(mwh)", capiz), "-720.000000000");
  write("more.csv", "seller,buyer,reference_node,interval_end,mwh\nALON,CAPIZ,,2026-06-25 10:00,1\n");
  ok(importing("node,interval_end,mwh\nL-CAPIZ,2026-06-25 00:05,-3.5\n", "2026-07-16") + " more.csv --reason Meter");
  const std::string last_event = std::to_string(head());
  EXPECT_THAT(asked("sum(mwh)", capiz), is_outdated());
  EXPECT_THAT(asked("count(*)", "contracts"), is_outdated()) << "even with no row to look at";
  EXPECT_EQ(asked("count(*)", "prices"), "1152");
  ok("replay");
  ok("extract sql --at 2026-07-16");
  EXPECT_EQ(asked("sum(mwh)", capiz), "-721.000000000");
  EXPECT_EQ(asked("mwh, seller_node", "contracts"), "(1.000000000,)");
  EXPECT_EQ(asked("owes", "balances WHERE member = 'CAPIZ'"), "800000.00");

  ok("withdraw --event " + last_event + " --reason Wrong --at 2026-07-17");
  EXPECT_THAT(asked("count(*)", "contracts"), is_outdated());
  EXPECT_EQ(cells("extract sql --drop 2026-06 --period 2026-07", {"period"}), "2026-07");
  EXPECT_EQ(asked("sum(mwh)", capiz), "-726.500000000");
  ok(importing("node,account,kind,from,to\nL-CAPIZ,CAPIZ,retired,2026-06-26,2026-06-26\n", "2026-07-17"));
  EXPECT_THAT(asked("sum(mwh)", capiz), is_outdated());
  EXPECT_THAT(fails("extract sql --drop 2026-07 --period 2026-07", 2), HasSubstr("both loaded and dropped"));
}

TEST_F(SqlTables, ReplayFindsDamageAndRebuildMendsIt) {
  bill_june();
  ok("extract sql --period 2026-06");
  sql("UPDATE tuos_views.loaded_readings SET mwh = mwh + 1e-9 WHERE node = 'G-ALON' AND interval_end = '2026-06-26';"
      "UPDATE tuos_views.loaded_balances SET owes = 0; DROP TABLE tuos_views.loaded_securities CASCADE;"
      "UPDATE tuos_views.loaded_prices SET interval_end = interval_end + '1 second';"
      "UPDATE tuos_views.loaded_parts SET position = 99999 WHERE name = 'prices' AND trading_day = '2026-06-01';"
      "INSERT INTO tuos_views.loaded_contracts VALUES ('2026-01-01', 'A', 'B', 'N', '2026-01-01 10:00', 1)");
  const auto as_owner = std::exchange(environment, {"TUOS_DB=" + url("tuos_auditor")});
  const std::string found = fails("replay", 3);
  for (const char* fault : {"readings of 2026-06-25 in tuos_views are not what the log gave", "prices of 2026-06-25",
                            "balances in tuos_views are not", "securities in tuos_views are not",
                            "prices of 2026-06-01 in tuos_views claim a position", "contracts in tuos_views have rows"})
    EXPECT_THAT(found, HasSubstr(fault));
  EXPECT_THAT(fails("extract sql", 4), HasSubstr("permission denied"));
  environment = as_owner;
  ok("rebuild");
  EXPECT_THAT(ok("replay"), HasSubstr("the projections agree"));
  EXPECT_EQ(asked("sum(mwh)", "readings WHERE node = 'G-ALON'"), "864.000000000");
  EXPECT_EQ(asked("count(*)", "securities"), "0");
}

}  // namespace
}  // namespace tuos::testing
