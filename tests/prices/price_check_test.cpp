// The checks of published prices, and the public lists. All figures are invented.

#include <set>

#include "domain/text.hpp"
#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

constexpr const char* price_header =
    "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,PRICING_FLAG,LMP,SCHED_MW,LMP_SMP,LMP_LOSS,LMP_CONGESTION\n";

/// G1 and G2 inject 60 and 42 MW, and L1 and L2 take 70 and 30. Unadjusted, they are priced at 3,000 to 3,300, so
/// the LWAP is 3,230 and the GWAP (60 x 3,000 + 42 x 3,100) / 102 = 3,041.1765. In the first two hours prices are
/// substituted at 4,000, and capped at 7,423; loads then pay 1.02 times that.
class PriceChecks : public ::testing::Test, public Office {
 protected:
  PriceChecks() {
    std::string prices = price_header;
    std::string lwap = "TIME_INTERVAL,REGION_NAME,LWAP\n";
    std::string gwap = "TIME_INTERVAL,REGION_NAME,GWAP\n";
    for (int slot = 0; slot < slots_per_day; ++slot) {
      const std::string end = Interval{day("2026-06-25"), slot}.text();
      const std::size_t hour = std::min(slot / slots_per_hour, 2);
      const char* generators = std::array{"4000", "7423", "3041.1765"}.at(hour);
      const char* customers = std::array{"4080", "7571.46", "3230"}.at(hour);
      int loss = 0;
      for (const auto& [node, mw] : {std::pair("G1", 60), {"G2", 42}, {"L1", -70}, {"L2", -30}}) {
        prices += hour == 2 ? fmt::format("{},LUZON,{},OK,{},{},3000,{},0\n", end, node, 3000 + loss, mw, loss)
                            : fmt::format("{0},LUZON,{1},{2},{3},{4},{3},0,0\n", end, node, hour == 0 ? "PSM" : "SEC",
                                          mw > 0 ? generators : customers, mw);
        loss += 100;
      }
      lwap += fmt::format("{},SYSTEM,{}\n", end, customers);
      gwap += fmt::format("{},CLUZ,{}\n", end, generators);
    }
    write("day/prices.csv", prices);
    write("day/lwap.csv", lwap);
    write("day/gwap.csv", gwap);
    ok("import day --at 2026-06-26");
  }

  /// "check time subject published computed" for each.
  std::multiset<std::string> findings() const {
    const Outcome outcome = run("prices check 2026-06-25 --format csv");
    std::multiset<std::string> found;
    for (const Record& row : parse_csv(outcome.out)) {
      found.insert(normal_text(fmt::format("{} {} {} {} {}", row.at("check"), row.at("interval_end").substr(11),
                                           row.at("subject"), row.at("published"), row.at("computed"))));
    }
    EXPECT_EQ(outcome.status, found.empty() ? 0 : 3) << outcome.err;
    return found;
  }
};

TEST_F(PriceChecks, NameTheNodeOfEachPlantedError) {
  EXPECT_EQ(findings(), std::multiset<std::string>{});
  EXPECT_EQ(csv("prices gwap 2026-06-25").back().at("price"), "3041.1765");
  write("wrong.csv", std::string(price_header) +
                         "2026-06-25 00:10,LUZON,G1,PSM,4100,60,4100,0,0\n"
                         "2026-06-25 00:15,LUZON,L2,PSM,4090,-30,4090,0,0\n"
                         "2026-06-25 01:10,LUZON,G2,SEC,7525,42,7525,0,0\n"
                         "2026-06-25 09:00,LUZON,L1,OK,3200,-70,3000,210,0\n"
                         "2026-06-25 10:00,LUZON,G1,OK,3000,60,2950,50,0\n");
  write("lists/summary.csv",
        "TIME_INTERVAL,REGION_NAME,COMMODITY_TYPE,MKT_REQT,LOAD_BID,LOAD_CURTAILED,LOSSES,GENERATION,MKT_IMPORT,MKT_"
        "EXPORT\n"
        "2026-06-25 11:00,CLUZ,En,100,0,0,2,102,0,0\n2026-06-25 11:05,CLUZ,En,100,0,0,2,102,3,10\n");
  write("lists/cog.csv",
        "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,CLEARED_PRICE\n2026-06-25 00:05,LUZON,G1,9000\n2026-06-25 "
        "12:00,LUZON,G1,9000\n");
  write("lists/caper.csv", "TRADING_DAY_ID,TP_NAME,RESOURCE_NAME,PRODUCT_TYPE,MAX_CAPACITY\n20260625,GEN,G1,FR,10\n");
  write("lists/results.csv",
        "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,COMMODITY_TYPE,SCHEDULE,PRICE\n2026-06-25 "
        "13:00,LUZON,G1,FR,10,5\n2026-06-25 13:05,LUZON,G1,FR,12,5\n");
  ok("import wrong.csv lists --at 2026-06-26");
  std::multiset<std::string> found = findings();
  EXPECT_EQ(std::erase_if(found, [](const std::string& each) { return each.starts_with("missing"); }), 286U);
  EXPECT_EQ(found, (std::multiset<std::string>{
                       "substituted 00:10 G1 4100.0000 4000.0000", "substituted 00:15 L2 4090.0000 4080.0000",
                       "lwap 00:15 SYSTEM 4080.0000 4083.0000", "capped 01:10 G2 7525.0000 7423.0000",
                       "gwap 01:10 LUZON 7423.0000 7465.0000", "components 09:00 L1 3200.0000 3210.0000",
                       "marginal 10:00 G1 2950.0000 3000.0000", "balance 11:05 LUZON 9.0000 2.0000",
                       "constrained-on 12:00 G1 9000.0000 3000.0000", "reserve-capacity 13:05 G1 12.0000 10.0000"}));
  EXPECT_EQ(csv("import lists").at(1).at("unchanged"), "1");
}

TEST_F(PriceChecks, FindWhatIsMissingAndChartTheFlags) {
  write("part.csv", std::string(price_header) +
                        "2026-06-24 00:05,LUZON,G1,OK,1,1,1,0,0\n2026-06-24 00:05,LUZON,G2,OK,1,1,1,0,0\n2026-06-24 "
                        "00:10,LUZON,G1,AP,1,1,1,0,0\n");
  ok("import part.csv --at 2026-06-26");
  const Outcome outcome = run("prices check 2026-06-24 --format csv");
  const Records missing = parse_csv(outcome.out);
  ASSERT_EQ(missing.size(), 287U);
  EXPECT_EQ(missing[0].at("subject") + " " + missing[1].at("subject"), "G2 SYSTEM");
  EXPECT_THAT(outcome.err, HasSubstr("Not compared, as the day's file is not loaded: LWAP, GWAP"));
  EXPECT_THAT(fails("prices check 2026-06-23"), HasSubstr("no prices are loaded"));

  const Records hours = csv("prices chart 2026-06 --out chart");
  ASSERT_EQ(hours.size(), 48U);
  EXPECT_EQ(hours[25], (Record{{"hour_end", "2026-06-25 02:00"},
                               {"lwap", "7571.4600"},
                               {"gwap", "7423.0000"},
                               {"substituted", "0"},
                               {"administered", "0"},
                               {"capped", "12"},
                               {"missing", "0"}}));
  EXPECT_THAT(read("chart/prices-2026-06.html"), HasSubstr("<title>Capped: 25 Jun 2h to 25 Jun 2h</title>"));
  EXPECT_EQ(csv("prices chart 2026-06 --node L2").back().at("price"), "3300.0000");
  EXPECT_THAT(fails("prices chart 2026-06 --node L3"), HasSubstr("no prices of L3"));
}

using ReserveResults = FlatMarket;

TEST_F(ReserveResults, OutrankRealTimePricesInAnyOrderAndStandInForSchedules) {
  trade("2026-06-25");
  const std::string header = "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,COMMODITY_TYPE,SCHEDULE,PRICE\n";
  write("DIPCRF_1.csv", header + "2026-06-25 09:00,LUZON,G-ALON,FR,18,360\n2026-06-25 09:00,LUZON,UNKNOWN,FR,5,360\n");
  write("RTDRS_1.csv", header + "2026-06-25 09:00,LUZON,G-ALON,FR,99,7\n2026-06-25 09:05,LUZON,G-BAYO,FR,6,7\n");
  EXPECT_THAT(ok("import DIPCRF_1.csv"), HasSubstr("is inferred"));
  const Outcome unborne = run("settle 2026-06");
  EXPECT_THAT(unborne.err, HasSubstr("1 published reserve schedule left out, since no account is the system operator"));
  ok(importing("account,name,category\nGRID,Grid,system-operator\n", "2026-06-26") + " RTDRS_1.csv");
  ok(importing(
      "TIME_INTERVAL,REGION_NAME,COMMODITY_TYPE,PRICE\n2026-06-25 09:00,CLUZ,Fr,25000\n2026-06-25 09:05,CLUZ,Fr,100\n",
      "2026-06-26"));
  // 18 x 360 / 12 at the final price, and 6 x 100 / 12 at the region's real-time one.
  Centavos lines = Office::lines("settle 2026-06");
  EXPECT_EQ(lines["ALON reserve"], 54'000);
  EXPECT_EQ(lines["BAYO reserve"], 5'000);
  EXPECT_EQ(lines["GRID reserve-recovery"], -59'000);
  ok(importing("node,reserve,interval_end,scheduled_mw,contracted_mw\nG-ALON,Fr,2026-06-25 09:00,18,6\n",
               "2026-06-26"));
  EXPECT_EQ(Office::lines("settle 2026-06")["ALON reserve"], 36'000);
  write("two.csv", header + "2026-06-25 09:00,LUZON,G-ALON,FR,18,360\n2026-06-25 09:00,LUZON,G-BAYO,FR,5,361\n");
  EXPECT_THAT(fails("import two.csv"),
              HasSubstr("line 3, column PRICE: conflicting duplicate: line 2 has another price"));
}

}  // namespace
}  // namespace tuos::testing
