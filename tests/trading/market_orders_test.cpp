// Pricing errors, interventions and the what-if, as the operator meets them.

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

class MarketOrders : public FlatMarket {
 public:
  std::string repricing(const std::string& interval, int price, const std::string& at) const {
    std::string text = "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,LMP,SCHED_MW\n";
    for (const auto& [node, mw] : {std::pair{"G-ALON", 36}, {"G-BAYO", 12}, {"L-CAPIZ", -30}, {"L-DAGAT", -18}})
      text += fmt::format("{},LUZON,{},{},{}\n", interval, node, price, mw);
    return importing(text, at);
  }
};

TEST_F(MarketOrders, APricingErrorWarnsAPreliminaryAndHoldsTheFinalForItsReRun) {
  trade("2026-06-25");
  ok(
      importing("pricing_error,first_interval_end,last_interval_end,reason\n"
                "P-1,2026-06-25 09:05,2026-06-25 09:10,Wrong forecast\n",
                "2026-06-26"));
  const Outcome preliminary = run("issue preliminary 2026-06 --at 2026-07-02");
  EXPECT_EQ(preliminary.status, 0);
  EXPECT_THAT(preliminary.err, HasSubstr("2 intervals still awaiting a pricing re-run"));
  ok(repricing("2026-06-25 09:05", 2000, "2026-07-03"));
  EXPECT_THAT(fails("issue final 2026-06 --at 2026-07-13"), HasSubstr("09:10"));
  ok(repricing("2026-06-25 09:10", 3000, "2026-07-04"));
  ok("issue final 2026-06 --at 2026-07-13");
  // 864,000 + 3 x 1,000 + 3 x 2,000.
  EXPECT_EQ(lines("statement lines 2026-06-F").at("ALON energy"), 87'300'000);
}

TEST_F(MarketOrders, CorrectingAPriceMarksALaterPeriodWhoseAdministeredPriceRestsOnIt) {
  trade("2026-05-21", 2000);
  trade("2026-05-28");
  trade("2026-07-01");
  ok(importing("intervention,area,first_interval_end,last_interval_end\nI-1,SYSTEM,2026-05-28 14:05,2026-05-28 14:05\n",
               "2026-05-29"));
  ok("issue final 2026-05 --at 2026-06-15");
  ok("issue final 2026-06 --at 2026-07-13");
  ok("issue final 2026-07 --at 2026-08-12");
  EXPECT_EQ(lines("statement lines 2026-06-F").at("ALON energy"), 86'700'000);

  ok(repricing("2026-05-21 14:05", 5000, "2026-08-14"));
  std::vector<std::string> marked;
  for (const Record& row : csv("status --at 2026-08-20")) {
    if (row.at("topic") == "changed" && row.at("state").ends_with("would change")) marked.push_back(row.at("period"));
  }
  EXPECT_EQ(joined(marked), "2026-05, 2026-06");
  ok("issue adjustment 2026-06 --reason Re-run --at 2026-08-20");
  EXPECT_EQ(lines("statement lines 2026-06-A1").at("ALON energy"), 900'000);
}

TEST_F(MarketOrders, AWhatIfShowsWhoGainsAndRecordsNothing) {
  trade("2026-06-25");
  const std::int64_t before = head();
  std::map<std::string, std::int64_t> gains;
  for (const Record& row : csv("what-if 2026-06 --set market_fee_per_mwh=10")) {
    if (row.at("charge") == "total") gains[row.at("account")] = centavos(row.at("gain"));
  }
  EXPECT_EQ(gains,
            (Centavos{{"ALON", -864'000}, {"BAYO", -288'000}, {"CAPIZ", 0}, {"DAGAT", 0}, {"OPERATOR", 1'152'000}}));
  // Where every node does as scheduled at one price, the two rulebooks agree.
  EXPECT_THAT(ok("what-if 2026-06 --rules hourly-2016"), HasSubstr("moves PHP 0.00"));
  EXPECT_EQ(head(), before);
}

}  // namespace
}  // namespace tuos::testing
