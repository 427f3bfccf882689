// Small markets whose dispatch and prices are worked out by hand.

#include "tests/dispatch/two_buses.hpp"

namespace tuos::testing {
namespace {

using DispatchModel = TwoBuses;

TEST_F(DispatchModel, AFullLineSplitsThePrices) {
  const std::int64_t before = head();
  EXPECT_EQ(brief(noon, {"node", "mw", "price", "smp", "loss", "congestion"}),
            "CHEAP 100 1000 5000 0 -4000; DEAR 50 5000 5000 0 0; TOWN -150 5000 5000 0 0");
  EXPECT_EQ(constraints(), "marginal-offer CHEAP 100 1000; marginal-offer DEAR 50 5000; binding-line AB 100 4000");
  EXPECT_EQ(brief(noon + " --show summary", {"cost", "unconstrained_price", "violations"}), "350000 1000 0");
  EXPECT_THAT(ok(noon + " --format csv"), ::testing::StartsWith("interval_end,node,mw,price,smp,loss,congestion"));
  EXPECT_EQ(head(), before);
}

TEST_F(DispatchModel, ParallelLinesShareByReactanceUntilOneIsOut) {
  give("line,from_bus,to_bus,reactance,limit_mw\nBA,B,A,0.4,100\n");
  EXPECT_EQ(brief(noon + " --show flows", {"line", "mw", "shadow_price"}), "AB 100 5000; BA -25 0");
  give("outage,line,first_interval_end,last_interval_end\nO-1,AB,2026-06-25 11:00,2026-06-25 12:00\n");
  EXPECT_EQ(brief(noon + " --show flows", {"line", "mw"}), "BA -100");
  give("link,from_bus,to_bus,limit_mw,reverse_limit_mw\nDC,B,A,500,30\n");
  EXPECT_EQ(schedules(), "CHEAP 130 1000; DEAR 20 5000; TOWN -150 5000");
}

TEST_F(DispatchModel, ALossRaisesThePriceAtTheFarEnd) {
  // Between 91 and 105 MW the line loses 0.01 x (196 f - 9555) / 100. With f - loss / 2 = 97.0847, f is 97.5631.
  give("line,from_bus,to_bus,reactance,resistance,limit_mw\nAB,A,B,0.1,0.01,200\n");
  forecast("TOWN", "-97.0847");
  EXPECT_EQ(brief(noon + " --show flows", {"mw", "loss_mw"}), "97.5631 0.9567");
  // One more MW at B takes (1 + 0.0098) / (1 - 0.0098) from A.
  EXPECT_EQ(brief(noon, {"node", "price", "loss", "congestion"}),
            "CHEAP 1000 -19.794 0; DEAR 1019.794 0 0; TOWN 1019.794 0 0");
}

TEST_F(DispatchModel, ANegativePriceWastesNoPowerInLines) {
  give("line,from_bus,to_bus,reactance,resistance,limit_mw\nAB,A,B,0.1,0.01,200\n");
  forecast("TOWN", "-97.0847");
  offer("CHEAP,energy,200,-1000\n");
  EXPECT_EQ(schedules(), "CHEAP 98.0414 -1000; DEAR 0 -1019.794; TOWN -97.0847 -1019.794");
}

TEST_F(DispatchModel, EqualOffersShareByTheirBlocks) {
  nodes("ALSO,AGOS,generator,A,50,\n");
  offer("ALSO,energy,50,1000\n");
  EXPECT_EQ(schedules(), "ALSO 20 1000; CHEAP 80 1000; DEAR 50 5000; TOWN -150 5000");
  offer("DEAR,energy,200,1000\n");
  forecast("TOWN", "-270");
  EXPECT_EQ(schedules(), "ALSO 20 1000; CHEAP 80 1000; DEAR 170 1000; TOWN -270 1000");
}

TEST_F(DispatchModel, AtTheEndOfABlockTheNextMwSetsThePrice) {
  offer("CHEAP,energy,60,1000\nCHEAP,energy,200,2000\n");
  forecast("TOWN", "-60");
  EXPECT_EQ(schedules(), "CHEAP 60 2000; DEAR 0 2000; TOWN -60 2000");
}

TEST_F(DispatchModel, BidsAndBatteriesTakeWhatIsCheaperThanTheirPrices) {
  nodes("CELL,BAGA,storage,A,30,\nMILL,CITY,customer,B,,\n");
  offer("CELL,energy,0,1500,-30\nCELL,energy,30,7000,\nMILL,bid,10,6000,\nMILL,bid,25,3000,\n", ",start_mw");
  EXPECT_EQ(schedules(), "CELL -30 1000; CHEAP 130 1000; DEAR 60 5000; MILL -10 5000; TOWN -150 5000");
}

TEST_F(DispatchModel, AReserveIsPaidTheEnergyThatItGivesUp) {
  give("line,from_bus,to_bus,reactance,limit_mw\nAB,A,B,0.1,500\n");
  forecast("TOWN", "-250");
  offer("CHEAP,Fr,50,0\n");
  give("region,reserve,interval_end,requirement_mw\nLUZON,Fr,2026-06-25 12:00,30\n");
  EXPECT_EQ(schedules(), "CHEAP 170 5000; DEAR 80 5000; TOWN -250 5000");
  EXPECT_EQ(brief(noon + " --show reserves", {"reserve", "node", "mw", "price"}), "Fr CHEAP 30 4000");
  give("region,reserve,interval_end,requirement_mw\nLUZON,Fr,2026-06-25 12:00,80\n");
  EXPECT_THAT(constraints(), HasSubstr("reserve-short LUZON Fr 30 100000"));
  EXPECT_EQ(brief(noon + " --show reserves", {"mw", "price"}), "50 4000");
}

TEST_F(DispatchModel, APlantRampsFromItsLastSchedule) {
  // From 40 MW it takes two minutes to reach 50, and then three at 2 MW a minute.
  offer("CHEAP,energy,100,1000,50,5,5\nCHEAP,energy,200,1000,200,2,2\n", ",ramp_mw,ramp_up,ramp_down");
  EXPECT_THAT(run(noon).err, HasSubstr("no schedule for 2026-06-25 11:55, so the next has no ramp limits"));
  forecast("TOWN", "-40", "11:55");
  EXPECT_EQ(schedules(), "CHEAP 56 5000; DEAR 94 5000; TOWN -150 5000");
  // A schedule in the log counts before one that would be solved.
  ok("clear 2026-06-25 --interval 11:55 --record");
  forecast("TOWN", "-90", "11:55");
  EXPECT_THAT(constraints(), HasSubstr("binding-ramp CHEAP 56 4000"));
}

TEST_F(DispatchModel, AnOverridingConstraintRunsADearPlant) {
  all_day("constraint,node,min_mw", "MRU-1,DEAR,120\n");
  EXPECT_EQ(schedules(), "CHEAP 30 1000; DEAR 120 1000; TOWN -150 1000");
  EXPECT_EQ(constraints(), "marginal-offer CHEAP 30 1000; binding-constraint MRU-1 120 4000");
}

TEST_F(DispatchModel, PriceTakersAreCurtailedInTheOrderOfTheRules) {
  nodes(
      "MUST,BAGA,generator,B,99,must-dispatch\nPRIO,BAGA,generator,B,99,priority\nSMALL,BAGA,generator,B,99,non-"
      "scheduled\n");
  for (const char* node : {"MUST", "PRIO", "SMALL"}) forecast(node, "40");
  offer("CHEAP,energy,200,-10000\n");
  const auto outputs = [&](const char* load) {
    forecast("TOWN", load);
    return brief(noon, {"mw"});
  };
  EXPECT_EQ(outputs("-130"), "10; 0; 40; 40; 40; -130");
  EXPECT_EQ(outputs("-100"), "0; 0; 40; 40; 20; -100");
  EXPECT_EQ(outputs("-70"), "0; 0; 40; 30; 0; -70");
  EXPECT_EQ(outputs("-10"), "0; 0; 10; 0; 0; -10");
  EXPECT_EQ(csv(noon).at(0).at("price"), "-10000.0000");
}

TEST_F(DispatchModel, AShortageIsAViolationPricedAtTheDearestOffer) {
  forecast("TOWN", "-320");
  EXPECT_EQ(schedules(), "CHEAP 100 1000; DEAR 200 5000; TOWN -300 5000");
  EXPECT_THAT(run(noon).err, HasSubstr("violation: load-shed in 1 interval"));
  EXPECT_EQ(brief(noon + " --show summary", {"violation_cost"}), "16000000");
  give("parameter,value,from\nviolation_load,50000,2026-06-25\n");
  EXPECT_EQ(brief(noon + " --show summary", {"violation_cost"}), "1000000");
}

TEST_F(DispatchModel, AnIslandWithNoPlantShedsItsLoadAtTheCap) {
  give("bus,region\nC,LUZON\n");
  nodes("ISLE,CITY,customer,C,,\n");
  forecast("ISLE", "-7");
  EXPECT_EQ(schedules(), "CHEAP 100 1000; DEAR 50 5000; ISLE 0 32000; TOWN -150 5000");
  EXPECT_THAT(constraints(), HasSubstr("load-shed ISLE 7 800000"));
}

TEST_F(DispatchModel, AGapIsNamedWithItsCause) {
  EXPECT_THAT(fails("clear 2026-06-25 --record"),
              HasSubstr("TOWN has no forecast; import it in a Forecasts file (287 intervals"));
  EXPECT_THAT(fails("clear 2026-06-24"), HasSubstr("no node is registered that day"));
  EXPECT_THAT(fails("clear 2026-06-24 --interval \"2026-06-25 12:00\"", 2),
              HasSubstr("belongs to the trading day 2026-06-25"));
  EXPECT_THAT(fails("clear 2026-06-25 --interval 12:02", 2), HasSubstr("the end of a five-minute interval"));
  nodes("LOST,AGOS,generator,,5,\nSTRAY,AGOS,generator,Z,5,\n");
  const std::string said = fails(noon);
  EXPECT_THAT(said, HasSubstr("LOST has no bus"));
  EXPECT_THAT(said, HasSubstr("STRAY is at the bus Z, which is not registered that day"));
}

TEST_F(DispatchModel, ABadNetworkRowIsRefusedWithItsLine) {
  const std::string lines = "line,from_bus,to_bus,reactance,limit_mw\n";
  for (const auto& [text, cause] : std::map<std::string, std::string>{
           {lines + "X,A,C,0.1,5\n", "unknown bus 'C'"},
           {lines + "X,A,A,0.1,5\n", "the same bus"},
           {lines + "X,A,B,0,5\n", "cannot be zero"},
           {"link,from_bus,to_bus,limit_mw\nAB,A,B,5\n", "both a line and an HVDC link"},
           {"outage,line,first_interval_end,last_interval_end\nO,BA,2026-06-25 11:00,2026-06-25 12:00\n",
            "unknown line 'BA'"},
           {"constraint,node,min_mw,max_mw,first_interval_end,last_interval_end\nC,DEAR,9,8,2026-06-25 "
            "11:00,2026-06-25 12:00\n",
            "below min_mw"}}) {
    EXPECT_THAT(fails(import_of(text)),
                ::testing::AllOf(HasSubstr("given.csv"), HasSubstr("line 2"), HasSubstr(cause)));
  }
}

TEST_F(DispatchModel, ProjectionsFollowTheForecastsAndRecordNothing) {
  forecast("TOWN", "-60", "11:55");
  const std::int64_t before = head();
  const std::string hour = "clearing hour-ahead --at \"2026-06-25 11:50\" --show summary";
  EXPECT_EQ(brief(hour, {"interval_end", "highest_price"}), "2026-06-25 11:55 1000; 2026-06-25 12:00 5000");
  EXPECT_THAT(run(hour).err, HasSubstr("stops before 2026-06-25 12:05"));
  EXPECT_EQ(brief("clearing day-ahead --at \"2026-06-25 10:30\" --show summary", {"interval_end"}), "2026-06-25 12:00");
  fails(hour + " --record", 2);
  EXPECT_EQ(head(), before);
  steady("forecast_mw", {{"TOWN", "-80"}});
  EXPECT_EQ(csv(hour).size(), 12);
  EXPECT_EQ(csv("clearing day-ahead --at \"2026-06-24 23:59\" --show summary").size(), 24);
}

}  // namespace
}  // namespace tuos::testing
