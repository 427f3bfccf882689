// The metering register, and substitution by the agreed method.

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

class MeteringRegister : public FlatMarket {
 public:
  std::string entering(const std::string& rows) const {
    return importing("meter,provider,network_provider,site,substitution,from,to\n" + rows, "2026-06-27");
  }
  std::string history() const { return cells("register meters --history", {"meter", "provider", "from", "to"}); }
};

TEST_F(MeteringRegister, ALaterRowReplacesEarlierOnesOnItsOwnDays) {
  trade("2026-06-24");
  trade("2026-06-25");
  const std::string first = "L-CAPIZ,SUKAT,KABLE,\"=Bay 2, Roxas\",interpolate,2026-01-01,\n";
  ok(entering(first));
  const std::int64_t once = head();
  ok(entering(first));
  EXPECT_EQ(head(), once);
  ok(entering("L-CAPIZ,TIMBANG,KABLE,Roxas,schedule,2026-06-25,2026-06-30\n"));
  EXPECT_EQ(history(),
            "L-CAPIZ SUKAT 2026-01-01 2026-06-24; L-CAPIZ TIMBANG 2026-06-25 2026-06-30; L-CAPIZ SUKAT 2026-07-01 -");
  EXPECT_EQ(
      cells("register meters --day 2026-06-24", {"meter", "nodes", "provider", "network_provider", "substitution"}),
      "G-ALON G-ALON - - -; G-BAYO G-BAYO - - -; L-CAPIZ L-CAPIZ SUKAT KABLE interpolate; L-DAGAT L-DAGAT - - -");
  const std::string shown = ok("register meters --day 2026-06-24");
  EXPECT_THAT(shown, HasSubstr("=Bay 2, Roxas"));
  EXPECT_THAT(shown, HasSubstr("names no provider for 3 meters"));
  ok(fmt::format("withdraw --batch {} --reason Wrong --at 2026-06-28", once + 1));
  EXPECT_EQ(history(), "L-CAPIZ SUKAT 2026-01-01 -");
}

TEST_F(MeteringRegister, ABadRowIsRefusedWithItsLineAndCause) {
  trade("2026-06-25");
  ok(importing("node,account,kind,meter,from\nG-NEW,ALON,generator,M-1,2026-07-01\n", "2026-06-26"));
  const std::string unknown = fails(entering("L-CAPIS,SUKAT,,,,,\nG-NEW,SUKAT,,,,,\nM-1,SUKAT,,,,,2026-06-30\n"));
  EXPECT_THAT(unknown, HasSubstr("line 2, column meter: unknown meter"));
  EXPECT_THAT(unknown, HasSubstr("line 3, column meter: the node 'G-NEW' is read by the meter 'M-1'"));
  EXPECT_THAT(unknown, HasSubstr("line 4, column meter: 'M-1' reads no node on any of this row's days"));
  const std::string misspelt = fails(entering("M-1,SUKAT,,,guess,,\nL-CAPIZ,SUKAT,,,,2026-06-25,2026-06-24\n"));
  EXPECT_THAT(misspelt, HasSubstr("line 2, column substitution"));
  EXPECT_THAT(misspelt, HasSubstr("line 3, column to"));
  EXPECT_THAT(fails(entering("M-1,SUKAT,,,,2026-07-01,\nM-1,TIMBANG,,,,2026-08-01,\n")),
              HasSubstr("conflicting duplicate"));
}

TEST_F(MeteringRegister, AChangeWithNoDateOrAnEndWithNoSuccessorIsPointedOut) {
  trade("2026-06-25");
  ok(entering("L-CAPIZ,SUKAT,,,,,\n"));
  EXPECT_THAT(run(entering("L-CAPIZ,SUKAT,,,,,2026-06-30\n")).err, HasSubstr("add a row from 2026-07-01"));
  EXPECT_EQ(history(), "L-CAPIZ SUKAT - -");
  EXPECT_THAT(run(entering("L-CAPIZ,SUKAT,,,,,2026-06-30\nL-CAPIZ,,,,,2026-07-01,\n")).err,
              Not(HasSubstr("add a row")));
  EXPECT_EQ(history(), "L-CAPIZ SUKAT - 2026-06-30; L-CAPIZ - 2026-07-01 -");
  EXPECT_THAT(run(entering("L-CAPIZ,TIMBANG,,,,,\n")).err, HasSubstr("go from SUKAT to TIMBANG too"));
}

TEST_F(MeteringRegister, AnEntryChangesNoBilledAmount) {
  bill_june();
  const std::string work = ok("todo --at 2026-07-15 --format csv");
  EXPECT_EQ(run(importing("meter,provider,substitution\nL-CAPIZ,SUKAT,interpolate\n", "2026-07-14")).err, "");
  EXPECT_EQ(history(), "L-CAPIZ SUKAT - -");
  EXPECT_EQ(ok("todo --at 2026-07-15 --format csv"), work);
  ok("verify");
  ok("replay");
}

TEST_F(MeteringRegister, EachGapIsFilledByTheMethodAgreedForItsMeterAndDay) {
  for (const char* date : {"2026-06-18", "2026-06-25"}) trade(date);
  ok(fmt::format("withdraw --batch {} --reason Wrong --at 2026-06-27",
                 csv("log list --type readings").back().at("batch")));
  // On 25 June each node has every reading but that of 10:10, between a 2 and a 5, and is scheduled for 12 MW.
  std::string readings = "node,interval_end,mwh\n";
  std::string prices = "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,LMP,SCHED_MW\n";
  for (const char* node : {"G-ALON", "G-BAYO", "G-THIRD"}) {
    for (int slot = 0; slot < slots_per_day; ++slot) {
      const std::string end = Interval{day("2026-06-25"), slot}.text();
      prices += fmt::format("{},LUZON,{},1000,12\n", end, node);
      if (slot != 121) readings += fmt::format("{},{},{}\n", node, end, slot < 121 ? 2 : 5);
    }
  }
  write("again/readings.csv", readings);
  write("again/prices.csv", prices);
  write("again/nodes.csv",
        "node,account,kind,meter,from,to\nG-ALON,ALON,generator,,2026-06-25,2026-06-25\n"
        "G-BAYO,BAYO,generator,M-BAYO,2026-06-25,2026-06-25\nG-THIRD,BAYO,generator,,2026-06-25,2026-06-25\n");
  write("again/meters.csv",
        "meter,provider,substitution,from,to\nG-ALON,SUKAT,interpolate,,2026-06-24\n"
        "G-ALON,SUKAT,previous-week,2026-06-25,\nM-BAYO,SUKAT,interpolate,,\nG-THIRD,SUKAT,,,\n");
  ok("import again --at 2026-06-27");
  std::string gaps;
  for (const Record& each : csv("meters check 2026-06")) {
    if (each.at("check") == "gap") gaps += each.at("node") + " " + each.at("agreed_method") + ";";
  }
  EXPECT_EQ(gaps, "G-ALON previous-week;G-BAYO interpolate;G-THIRD ;");
  // A week before, G-ALON read 3. Halfway from 2 to 5 is 3.5. And 12 MW for five minutes is 1.
  EXPECT_EQ(
      cells("meters substitute 2026-06 --reason Modem --at 2026-06-28", {"node", "mwh", "method", "agreed"}),
      "G-ALON 3.000000000 previous-week yes; G-BAYO 3.500000000 interpolate yes; G-THIRD 1.000000000 schedule no");
  EXPECT_THAT(ok(fmt::format("log show {}", head())), HasSubstr("Substituted by the agreed method"));

  const std::string replace = "meters substitute 2026-06 --node G-BAYO --reason Fault --at 2026-06-28 ";
  const std::string first = R"(--from "2026-06-25 00:05" --to "2026-06-25 00:05")";
  EXPECT_THAT(fails(replace + first), HasSubstr("the agreed method interpolate gives no estimate"));
  const Outcome overruled = run(replace + first + " --method schedule");
  EXPECT_EQ(overruled.status, 0);
  EXPECT_THAT(overruled.err, HasSubstr("the agreed method for G-BAYO is interpolate, not schedule"));
}

}  // namespace
}  // namespace tuos::testing
