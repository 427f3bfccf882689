// Offers and bids: the checks of Appendix A1, what is in force, and the merit order.

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

class Offering : public FlatMarket {
 public:
  Offering() {
    ok(
        importing("node,account,kind,region,capacity_mw\nG,ALON,generator,LUZON,100\nB,BAYO,storage,LUZON,20\n"
                  "L,CAPIZ,customer,LUZON,\nL2,DAGAT,customer,LUZON,\n",
                  "2026-01-01"));
  }
  /// Each row is "node,product,mw,price,start_mw,reason", for every hour of every day.
  std::string standing(const std::vector<std::string>& rows, const std::string& at = "2026-06-01") const {
    std::string text = "weekday,node,product,mw,price,start_mw,reason\n";
    for (const std::string& row : rows) text += "every," + row + "\n";
    return importing(text, at);
  }
  std::string revising(const std::string& first, const std::string& last, const std::string& at) const {
    return importing(
        "node,product,first_interval_end,last_interval_end,mw,price\nG,energy," + first + "," + last + ",100,777\n",
        at);
  }
  std::string in_force(const std::string& interval) const {
    return cells("offers show \"" + interval + "\" --node G", {"price", "basis"});
  }
};

TEST_F(Offering, EachCheckRefusesByFileLineAndCause) {
  std::vector<std::string> eleven;
  for (int mw = 90; mw <= 100; ++mw) eleven.push_back(fmt::format("G,energy,{0},{0},,", mw));
  for (const auto& [rows, cause] : std::vector<std::pair<std::vector<std::string>, std::string>>{
           {eleven, "it has 11 blocks, and may have 10"},
           {{"G,energy,99.5,0,,", "G,energy,100,1,,"}, "smaller than 1"},
           {{"G,energy,50,2,,", "G,energy,100,1,,"}, "its price falls"},
           {{"G,energy,100,32000.01,,"}, "is outside"},
           {{"G,energy,100,-10000.01,,"}, "is outside"},
           {{"G,energy,101,0,,"}, "passes the registered capacity"},
           {{"G,energy,99,0,,"}, "gives no reason"},
           {{"G,energy,100,0,-5,"}, "must start from zero"},
           {{"B,energy,20,0,-21,"}, "passes the registered capacity"},
           {{"G,bid,10,0,,"}, "only a customer's node can bid"},
           {{"L,energy,10,0,,"}, "cannot offer energy"},
           {{"L,bid,5,1,,", "L,bid,10,2,,"}, "its price rises"},
           {{"G,Ru,10,1,,"}, "must be priced at zero"},
           {{"G,Ru,1,0,,", "G,Ru,2,1,,", "G,Ru,3,2,,", "G,Ru,4,3,,"}, "it has 4 blocks, and may have 3"},
           {{"G,Ru,1,0,,", "G,Ru,2,25000.01,,"}, "is outside"}}) {
    const std::string refusal = fails(standing(rows));
    EXPECT_THAT(refusal, HasSubstr("1 problem:\n  given.csv, line 2"));
    EXPECT_THAT(refusal, HasSubstr(cause));
  }
  const std::string ramps = "node,product,weekday,mw,price,ramp_mw,ramp_up,ramp_down\nG,energy,monday,100,0,100,0,5\n";
  EXPECT_THAT(fails(importing(ramps, "2026-06-01")), HasSubstr("a ramp rate must be above zero"));
  ok(standing({"G,energy,1,-10000,,Outage", "G,energy,99,32000,,", "L,Fr,5,900,,"}));
}

TEST_F(Offering, AStandingOfferChangesOnlyBeyondTheWeekAheadAndARevisionOnlyItsIntervals) {
  ok(standing({"G,energy,100,1000,,"}));
  EXPECT_EQ(in_force("2026-06-02 00:00"), "");
  EXPECT_EQ(in_force("2026-06-02 00:05"), "1000.0000 standing");
  ok(standing({"G,energy,100,2000,,"}, "2026-06-10"));
  EXPECT_EQ(in_force("2026-06-18 00:00"), "1000.0000 standing");
  EXPECT_EQ(in_force("2026-06-18 00:05"), "2000.0000 standing");

  EXPECT_THAT(fails(revising("2026-06-18 00:05", "2026-06-18 00:05", "2026-06-10")),
              HasSubstr("beyond the week ahead"));
  EXPECT_THAT(fails(revising("2026-06-11 14:05", "2026-06-11 15:00", "2026-06-11 13:52")), HasSubstr("gate closed"));
  ok(revising("2026-06-11 14:05", "2026-06-11 15:00", "2026-06-11 13:51"));
  for (const char* inside : {"2026-06-11 14:05", "2026-06-11 15:00"}) EXPECT_EQ(in_force(inside), "777.0000 revision");
  for (const char* outside : {"2026-06-11 14:00", "2026-06-11 15:05"})
    EXPECT_EQ(in_force(outside), "1000.0000 standing");
}

TEST_F(Offering, TheMeritOrderStartsFromChargingAndLeavesOutASuspendedMember) {
  ok(standing({"G,energy,60,0,,", "G,energy,100,4500,,", "B,energy,0,1500,-20,", "B,energy,20,6000,,",
               "L,bid,10,3000,,", "L2,bid,5,9000,,"}));
  const auto merit = [&](const std::string& options) { return cells("offers merit " + options, {"node", "total_mw"}); };
  EXPECT_EQ(merit("\"2026-06-05 12:00\""), "G 40.0000; B 60.0000; G 100.0000; B 120.0000");
  EXPECT_EQ(merit("\"2026-06-05 12:00\" --product bid"), "L2 5.0000; L 15.0000");
  ok("member suspend ALON --reason Insolvent --at 2026-06-06");
  EXPECT_EQ(merit("\"2026-06-06 12:00\""), "B 0.0000; B 20.0000");
  EXPECT_EQ(in_force("2026-06-05 12:00"), "0.0000 standing; 4500.0000 standing");
  EXPECT_THAT(fails(revising("2026-06-08 14:05", "2026-06-08 15:00", "2026-06-07")), HasSubstr("ALON is suspended"));
}

}  // namespace
}  // namespace tuos::testing
