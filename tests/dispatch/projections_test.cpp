// The week-ahead projection, and the load scenarios of all three.

#include "tests/dispatch/two_buses.hpp"

namespace tuos::testing {
namespace {

class MarketProjections : public TwoBuses {};

TEST_F(MarketProjections, TheWeekAheadHasEveryHourOfTheNextSevenDays) {
  give(
      "node,account,kind,bus,capacity_mw,region,from\nCHEAP,AGOS,generator,A,200,LUZON,2026-06-20\n"
      "DEAR,BAGA,generator,B,200,LUZON,2026-06-20\nTOWN,CITY,customer,B,,LUZON,2026-06-20\n");
  give("node,product,weekday,mw,price\nCHEAP,energy,every,200,1000\nDEAR,energy,every,200,5000\n");
  // The load is 60 MW on 25 June, and 10 MW more each day to 2 July. It passes the 100 MW of the line on 30 June.
  std::string forecasts = "node,interval_end,forecast_mw\n";
  std::vector<std::string> expected;
  for (int hour = 0; hour < 8 * 24; ++hour) {
    const int load = 60 + 10 * (hour / 24);
    const std::string end = Interval{day("2026-06-25") + hour / 24, hour % 24 * 12 + 11}.text();
    forecasts += fmt::format("TOWN,{},-{}\n", end, load);
    if (hour < 7 * 24)
      expected.push_back(fmt::format("{} {} {}", end, load, 1000 * load + 4000 * std::max(load - 100, 0)));
  }
  give(forecasts);
  const std::int64_t position = head();
  const std::string week = "schedules week-ahead --show summary --at ";
  EXPECT_EQ(brief(week + "\"2026-06-24 09:00\"", {"interval_end", "load_mw", "cost"}), joined(expected, "; "));
  EXPECT_EQ(brief(week + "2026-06-24 --scenario low", {"load_mw"}).substr(0, 6), "57; 57");
  EXPECT_THAT(run(week + "2026-06-30").err, HasSubstr("stops before 2026-07-03 01:00"));
  EXPECT_THAT(fails(week + "2026-07-05"), HasSubstr("TOWN has no forecast"));
  EXPECT_EQ(head(), position);
}

TEST_F(MarketProjections, AScenarioMovesTheCustomersLoadsAndNothingElse) {
  // The line is full from a net load of 100 MW. SUN's 10 MW are the same in every scenario.
  nodes("SUN,AGOS,generator,B,50,must-dispatch\n");
  forecast("SUN", "10");
  forecast("TOWN", "-108");
  const std::vector<std::string> columns{"node", "mw", "price"};
  for (const std::string projection :
       {"schedules hour-ahead --at \"2026-06-25 11:55\"", "schedules day-ahead --at \"2026-06-25 11:00\""}) {
    EXPECT_EQ(brief(projection, columns), "CHEAP 98 1000; DEAR 0 1000; SUN 10 1000; TOWN -108 1000");
    EXPECT_EQ(brief(projection + " --scenario high", columns),
              "CHEAP 100 1000; DEAR 3.4 5000; SUN 10 5000; TOWN -113.4 5000");
  }
  give("parameter,value,from\nload_scenario_percent,25,\n");
  const std::string low = "schedules hour-ahead --at \"2026-06-25 11:55\" --scenario low";
  EXPECT_EQ(brief(low, columns), "CHEAP 71 1000; DEAR 0 1000; SUN 10 1000; TOWN -81 1000");
  EXPECT_THAT(ok(low), HasSubstr("25% less"));
}

TEST_F(MarketProjections, EveryScenarioRampsFromTheExpectedLoad) {
  // CHEAP stands at the 80 MW of 11:55, and gains 2.5 MW in five minutes. The high load is 84.
  offer("CHEAP,energy,200,1000,200,0.5,0.5\n", ",ramp_mw,ramp_up,ramp_down");
  forecast("TOWN", "-80", "11:55");
  forecast("TOWN", "-80");
  EXPECT_EQ(brief("schedules hour-ahead --at \"2026-06-25 11:55\" --scenario high", {"node", "mw"}),
            "CHEAP 82.5; DEAR 1.5; TOWN -84");
}

}  // namespace
}  // namespace tuos::testing
