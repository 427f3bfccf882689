// The outages that a dispatch must survive.

#include "tests/dispatch/two_buses.hpp"

namespace tuos::testing {
namespace {

/// A second line, AB2, is like AB. Together they would carry all of TOWN's 150 MW.
class Contingencies : public TwoBuses {
 protected:
  Contingencies() { give("line,from_bus,to_bus,reactance,limit_mw\nAB2,A,B,0.1,100\n"); }

  std::string security() const {
    std::vector<std::string> rows;
    for (const Record& row : csv(noon + " --show constraints")) {
      if (row.at("kind").ends_with("contingency"))
        rows.push_back(joined(std::vector{row.at("kind"), row.at("name"), row.at("mw"), row.at("price")}, " "));
    }
    return joined(rows, "; ");
  }

  const std::string lose_ab2 = "contingency,line\nN1,AB2\n";
  const std::string unlimited = "CHEAP 150 1000; DEAR 0 1000; TOWN -150 1000";
  const std::string limited = "CHEAP 100 1000; DEAR 50 5000; TOWN -150 5000";
};

TEST_F(Contingencies, TwoLinesCarryWhatOneCouldAlone) {
  give(lose_ab2);
  EXPECT_EQ(brief(noon, {"node", "mw", "price", "smp", "congestion"}),
            "CHEAP 100 1000 5000 -4000; DEAR 50 5000 5000 0; TOWN -150 5000 5000 0");
  EXPECT_EQ(security(), "binding-contingency AB after N1 100.0000 4000.0000");
  EXPECT_EQ(brief(noon + " --show flows", {"mw", "shadow_price"}), "50 0; 50 0");
  EXPECT_EQ(brief(noon + " --show summary", {"unconstrained_price", "binding"}), "1000 1");

  give("contingency,line,rating_percent\nN1,AB2,120\n");
  EXPECT_EQ(schedules(), "CHEAP 120 1000; DEAR 30 5000; TOWN -150 5000");
  EXPECT_THAT(ok("register network 2026-06-25"), HasSubstr("120% of their limits"));
  give("contingency,line,lifted,from\nN1,AB2,yes,2026-06-25\n");
  EXPECT_EQ(schedules(), unlimited);
  EXPECT_THAT(ok("register network 2026-06-25"), Not(HasSubstr("N1")));
  EXPECT_THAT(ok("register network 2026-06-24"), HasSubstr("N1"));
}

TEST_F(Contingencies, TiesInPricesAndInOffersRespectThem) {
  give("contingency,line\nN1,AB2\nN2,AB\n");
  // Both limits are exactly reached. The next MW at B is DEAR's, and one of the two shows all the shadow price.
  forecast("TOWN", "-100");
  EXPECT_EQ(schedules(), "CHEAP 100 1000; DEAR 0 5000; TOWN -100 5000");
  EXPECT_THAT(security(), ::testing::MatchesRegex("binding-contingency AB2? after N[12] 100.0000 4000.0000"));
  // With no contingency, CHEAP and DEAR would each give 140 MW.
  offer("DEAR,energy,200,1000\n");
  forecast("TOWN", "-280");
  EXPECT_EQ(schedules(), "CHEAP 100 1000; DEAR 180 1000; TOWN -280 1000");
}

TEST_F(Contingencies, TheirPartOfAPriceIsCongestionAndNotLoss) {
  // Each line carries 50 MW, on the piece from 45 to 55, whose slope is 0.01 x 100 / 100. One more MW of flow takes
  // 1.005 at A and gives 0.995 at B, so it is worth 0.995 x 5,000 - 1.005 x 1,000 = 3,970. The other 30 are loss.
  give("line,from_bus,to_bus,reactance,resistance,limit_mw\nAB,A,B,0.1,0.01,100\nAB2,A,B,0.1,0.01,100\n");
  give(lose_ab2);
  EXPECT_EQ(brief(noon, {"node", "price", "loss", "congestion"}), "CHEAP 1000 -30 -3970; DEAR 5000 0 0; TOWN 5000 0 0");
}

TEST_F(Contingencies, LinesTakeUpTheFlowOfALostLink) {
  give("link,from_bus,to_bus,limit_mw\nDC,A,B,100\n");
  give("contingency,line\nN1,DC\n");
  all_day("outage,line", "OUT,AB2\n");
  EXPECT_EQ(schedules(), limited);
}

TEST_F(Contingencies, LoadIsShedFirstAndOnlyThenIsSecurityViolated) {
  give(lose_ab2);
  forecast("TOWN", "-320");
  EXPECT_EQ(schedules(), "CHEAP 100 1000; DEAR 200 5000; TOWN -300 5000");
  give("parameter,value,from\nviolation_contingency,500000,\n");
  // The re-run lets AB carry a little more than 120 MW, so DEAR backs off and sets the price at B.
  EXPECT_EQ(schedules(), "CHEAP 120 1000; DEAR 200 5000; TOWN -320 5000");
  EXPECT_EQ(security(),
            "binding-contingency AB after N1 120.0000 4000.0000; over-contingency AB after N1 20.0000 500000.0000");
  // A line pays for its worst overload, however many contingencies cause one.
  give("contingency,line,rating_percent\nN0,AB2,110\n");
  EXPECT_EQ(brief(noon + " --show summary", {"violation_cost", "violations"}), "10000000 1");
  EXPECT_THAT(run(noon + " --record").err, HasSubstr("at most 20.0000 MW at AB after N1"));
  ok("replay");
}

TEST_F(Contingencies, OneThatCannotBeStudiedIsPassedOverWithAWarning) {
  give("contingency,line\nN1,AB2\nN2,AB\n");
  all_day("outage,line", "OUT,AB2\n");
  const Outcome cleared = run(noon);
  EXPECT_THAT(cleared.err, HasSubstr("N1 is passed over, as AB2 is out of service"));
  EXPECT_THAT(cleared.err, HasSubstr("N2 is passed over, as without AB no lines join A to B"));
  EXPECT_EQ(schedules(), limited);
}

TEST_F(Contingencies, ReactancesThatCancelAfterOneAreAGap) {
  give("line,from_bus,to_bus,reactance,limit_mw\nAB3,A,B,-0.1,100\n");
  give(lose_ab2);
  EXPECT_THAT(fails(noon), HasSubstr("the flows after the contingency N1 have no single answer"));
}

TEST_F(Contingencies, ABadRowIsRefusedAndTheSameRowIsRecordedOnce) {
  give(lose_ab2);
  const std::int64_t position = head();
  give(lose_ab2);
  EXPECT_THAT(fails(import_of("contingency,line\nN2,BA\n")), HasSubstr("unknown line"));
  EXPECT_THAT(fails(import_of("contingency,line,rating_percent\nN2,AB,1.2\n")), HasSubstr("cannot be below 100"));
  EXPECT_THAT(fails(import_of("contingency,line,lifted\nN2,AB,yes\n")), HasSubstr("unknown contingency"));
  EXPECT_EQ(head(), position);
}

TEST_F(Contingencies, ARecordedRunIsExplainedAndCheckedAgainstItsOwnList) {
  give("contingency,line,rating_percent\nN1,AB2,120\n");
  steady("forecast_mw", {{"TOWN", "-180"}});
  steady("mwh", {{"CHEAP", "10"}, {"DEAR", "5"}, {"TOWN", "-15"}});
  ok("clear 2026-06-25 --record --at 2026-06-26");
  const std::int64_t recorded = head();
  // The surplus is 120 MW across a difference of 4,000, for 24 hours.
  const Centavos amounts = lines("settle 2026-06");
  EXPECT_EQ(amounts.at("AGOS energy") + amounts.at("BAGA energy") + amounts.at("CITY energy"),
            centavos("-11520000.00"));
  ok("issue preliminary 2026-06 --at 2026-07-02");
  EXPECT_THAT(ok("explain 2026-06-P1 CITY --interval \"2026-06-25 12:00\""),
              ::testing::AllOf(HasSubstr("binding-contingency AB after N1"), HasSubstr("would save 4000.0000")));
  write("later.csv", lose_ab2);
  ok("import later.csv --at 2026-07-03");
  ok("schedules check 2026-06-25");

  const Office forged;
  forge(forged, recorded, [](Event& event) {
    if (const auto at = event.body.find("120."); event.type == "contingency") event.body.replace(at, 3, "110");
  });
  forged.ok("rebuild");
  for (const char* command : {"schedules check 2026-06-25", "replay"})
    EXPECT_THAT(forged.fails(command, 3), HasSubstr("its flow is 120.0000 MW, and may not be above 110.0000 MW"));
}

}  // namespace
}  // namespace tuos::testing
