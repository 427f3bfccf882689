// Runs that are recorded, and what settlement, `explain` and the checks make of them.

#include "tests/dispatch/two_buses.hpp"
#include "tests/support/served.hpp"

namespace tuos::testing {
namespace {

class RecordedDispatch : public TwoBuses {
 protected:
  RecordedDispatch() {
    give("line,from_bus,to_bus,reactance,limit_mw\nAB,A,B,0.1,120\n");
    steady("forecast_mw", {{"TOWN", "-180"}});
    steady("mwh", {{"CHEAP", "10"}, {"DEAR", "5"}, {"TOWN", "-15"}});
  }

  void publish(const std::string& cheap_mw, const std::string& dear_mw, const std::string& flag = "OK") const {
    std::string text =
        "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,PRICING_FLAG,LMP,SCHED_MW,LMP_SMP,LMP_LOSS,LMP_CONGESTION,\n";
    for (const auto& [node, mw] : {std::pair("CHEAP", cheap_mw), {"DEAR", dear_mw}, {"TOWN", "-180"}})
      text += fmt::format("2026-06-25 12:00,LUZON,{},{},3000,{},3000,0,0,\n", node, flag, mw);
    write("published.csv", text + "EOF\n");
    ok("import published.csv --publication final --at 2026-06-26");
  }
  std::string town_at_noon() const {
    for (const Record& row : csv("prices final 2026-06-25 --node TOWN")) {
      if (row.at("interval_end") == "2026-06-25 12:00") return row.at("price");
    }
    return "";
  }

  const std::string whole_day = "clear 2026-06-25 --record --at 2026-06-26";
};

TEST_F(RecordedDispatch, TheSurplusIsTheCongestionRent) {
  const std::int64_t position = head();
  EXPECT_THAT(ok(whole_day), HasSubstr(fmt::format("solved on the log up to position {}", position)));
  // 120 MW across a difference of 4,000, for 24 hours.
  const Centavos amounts = lines("settle 2026-06");
  EXPECT_EQ(amounts.at("AGOS energy"), centavos("2880000.00"));
  EXPECT_EQ(amounts.at("CITY energy"), centavos("-21600000.00"));
  EXPECT_EQ(amounts.at("AGOS energy") + amounts.at("BAGA energy") + amounts.at("CITY energy"),
            centavos("-11520000.00"));
  EXPECT_EQ(brief(noon + " --show flows", {"mw", "shadow_price"}), "120 4000");
  ok("clearing check 2026-06-25");
  EXPECT_THAT(ok("replay"), HasSubstr("dispatch of 2026-06-25"));
}

TEST_F(RecordedDispatch, TheSameResultIsRecordedOnce) {
  ok(whole_day);
  const std::int64_t position = head();
  EXPECT_THAT(ok(whole_day), HasSubstr("nothing was recorded"));
  EXPECT_THAT(ok(noon + " --record"), HasSubstr("nothing was recorded"));
  EXPECT_EQ(head(), position);
}

TEST_F(RecordedDispatch, AnIntervalThatHasNotBegunIsACaution) {
  EXPECT_THAT(run(noon + " --record --at \"2026-06-25 11:50\"").err, HasSubstr("has not begun"));
  offer("DEAR,energy,200,6000\n");
  EXPECT_THAT(run(noon + " --record --at \"2026-06-25 11:55\"").err, Not(HasSubstr("has not begun")));
}

TEST_F(RecordedDispatch, ReplacingPublishedPricesIsACautionAndCanBeWithdrawn) {
  publish("180", "0");
  give("parameter,value,from\ncontrols,enforced,\n");
  EXPECT_THAT(fails(noon + " --record"), HasSubstr("replaces the published prices or schedules of 1 interval"));
  const std::int64_t batch = head() + 1;
  ok(noon + " --record --override \"A re-run\"");
  EXPECT_EQ(town_at_noon(), "5000.0000");
  ok(fmt::format("withdraw --batch {} --reason Slip --override Slip", batch));
  EXPECT_EQ(town_at_noon(), "3000.0000");
  ok("replay");
}

TEST_F(RecordedDispatch, AReRunEndsANoticeAndAnAdjustmentFollows) {
  ok(whole_day);
  ok("issue preliminary 2026-06 --at 2026-07-02");
  ok("issue final 2026-06 --at 2026-07-13");
  write("notice.csv",
        "pricing_error,first_interval_end,last_interval_end,reason\nPEN-1,2026-06-25 12:00,2026-06-25 12:00,A wrong "
        "limit\n");
  ok("import notice.csv --at 2026-07-14 --reason Found");
  const std::string again = noon + " --record --reason PEN-1 --at 2026-07-15";
  EXPECT_THAT(run(again).err, HasSubstr("PEN-1 still stands"));
  const std::string adjust = "issue adjustment 2026-06 --reason PEN-1 --at 2026-07-16";
  EXPECT_THAT(fails(adjust), HasSubstr("PEN-1"));
  write("line.csv", "line,from_bus,to_bus,reactance,limit_mw\nAB,A,B,0.1,210\n");
  ok("import line.csv --at 2026-07-15");
  EXPECT_THAT(ok(again), HasSubstr("This ends the pricing error notice PEN-1"));
  ok(adjust);
  // At B the price falls by 4,000, on 15 MWh taken and 5 given.
  const Centavos amounts = lines("statement lines 2026-06-A1");
  EXPECT_EQ(amounts.at("CITY energy"), centavos("60000.00"));
  EXPECT_EQ(amounts.at("BAGA energy"), centavos("-20000.00"));
  ok("replay");
}

TEST_F(RecordedDispatch, ExplainNamesOnlyTheOffersThatTheViewerMaySee) {
  ok(whole_day);
  ok("issue preliminary 2026-06 --at 2026-07-02");
  const std::string all = ok("explain 2026-06-P1 CITY --interval \"2026-06-25 12:00\"");
  for (const char* said : {"marginal-offer DEAR", "offered at 5000.0000", "marginal-offer CHEAP", "binding-line AB"})
    EXPECT_THAT(all, HasSubstr(said));
  const std::string token = make_token(*this, "member", "BAGA");
  const Served site(*this, "");
  const std::string own = site.get(token, "/api/explain?run=2026-06-P1&account=BAGA&interval=2026-06-25%2012:00").body;
  for (const char* said : {"marginal-offer DEAR", "another member's", "binding-line AB"})
    EXPECT_THAT(own, HasSubstr(said));
  EXPECT_THAT(own, Not(HasSubstr("CHEAP")));
}

TEST_F(RecordedDispatch, ReplayFindsARunThatDoesNotFollowFromItsInputs) {
  offer("DEAR,energy,200,5555\n");
  ok(noon + " --record");
  const auto replayed_with = [&](const std::string& type, const std::string& was, const std::string& is) {
    const Office forged;
    forge(forged, head(), [&](Event& event) {
      if (const auto at = event.body.find(was); event.type == type && at != std::string::npos)
        event.body.replace(at, was.size(), is);
    });
    forged.ok("rebuild");
    EXPECT_THAT(forged.fails("clearing check 2026-06-25", 3), HasSubstr("in the dispatch of 2026-06-25"));
    return forged.fails("replay", 3);
  };
  EXPECT_THAT(replayed_with("line", "120.", "110."),
              HasSubstr("its flow is 120.0000 MW, and may not be above 110.0000 MW"));
  EXPECT_THAT(replayed_with("offer", "5555", "4444"),
              HasSubstr("at a price of 5555.0000 its offer asks for 200.0000 MW"));
}

TEST_F(RecordedDispatch, PublishedSchedulesAreCheckedForMeritAlone) {
  EXPECT_THAT(fails("clearing check 2026-06-25"), HasSubstr("no prices are loaded"));
  nodes("CHEAP,AGOS,generator,,200,\nDEAR,BAGA,generator,,200,\nTOWN,CITY,customer,,,\n");
  publish("200", "0");
  EXPECT_THAT(ok("clearing check 2026-06-25"), HasSubstr("No finding"));
  publish("200", "30");
  const Outcome checked = run("clearing check 2026-06-25 --format csv");
  EXPECT_EQ(checked.status, 3);
  const Records findings = parse_csv(checked.out);
  ASSERT_EQ(findings.size(), 1);
  EXPECT_EQ(findings[0].at("subject"), "DEAR");
  EXPECT_EQ(findings[0].at("detail"),
            "it is scheduled at 30.0000 MW, but at a price of 3000.0000 its offer asks for 0.0000 MW");
  publish("200", "30", "AP");
  EXPECT_THAT(ok("clearing check 2026-06-25"), HasSubstr("Passed over"));
}

}  // namespace
}  // namespace tuos::testing
