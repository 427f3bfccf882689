// Dispatches that several sets of prices fit.

#include <random>

#include "tests/dispatch/two_buses.hpp"

namespace tuos::testing {
namespace {

class PriceTies : public TwoBuses {
 protected:
  /// Adds the bus C, so that three lines of equal reactance make a ring, with the plant THIRD and the load FARM.
  void make_ring(int limit, const std::string& resistance = "0") const {
    give("bus,region\nC,LUZON\n");
    give(
        fmt::format("line,from_bus,to_bus,reactance,resistance,limit_mw\nAB,A,B,0.1,{0},{1}\nBC,B,C,0.1,{0},200\n"
                    "CA,C,A,0.1,{0},60\n",
                    resistance, limit));
    nodes("THIRD,AGOS,generator,C,200,\nFARM,CITY,customer,C,,\n");
  }

  /// Each interval's rows in every table, without the time.
  std::map<std::string, std::string> results(const std::string& command) const {
    std::map<std::string, std::string> all;
    for (const std::string table : {"nodes", "flows", "reserves", "constraints"}) {
      for (Record row : csv(command + " --show " + table)) {
        std::string& text = all[row.extract("interval_end").mapped()];
        for (const auto& cell : row) text += cell.second + " ";
        text += "\n";
      }
    }
    return all;
  }
};

TEST_F(PriceTies, TheHighestPriceIsAsLowAsItCanBe) {
  // CHEAP and DEAR stand at the ends of blocks, and AB is exactly full: (90 + 120) / 3 = 70. THIRD sets 4,000 at C. A
  // shadow price s on AB gives 4,000 - s / 3 at A and 4,000 + s / 3 at B. CHEAP's blocks allow s from 1,800 to 9,000.
  make_ring(70);
  offer(
      "CHEAP,energy,90,1000\nCHEAP,energy,200,3400\nDEAR,energy,30,3000\nDEAR,energy,200,9000\n"
      "THIRD,energy,200,4000\n");
  forecast("FARM", "0");
  EXPECT_EQ(schedules(), "CHEAP 90 3400; DEAR 30 4600; FARM 0 4000; THIRD 30 4000; TOWN -150 4600");
  EXPECT_EQ(brief(noon + " --show flows", {"line", "shadow_price"}), "AB 1800; BC 0; CA 0");
}

TEST_F(PriceTies, AnOfferAtTheCapIsTheNextMw) {
  offer("CHEAP,energy,60,1000\nCHEAP,energy,200,32000\nDEAR,energy,200,32000\n");
  forecast("TOWN", "-60");
  EXPECT_EQ(schedules(), "CHEAP 60 32000; DEAR 0 32000; TOWN -60 32000");
}

TEST_F(PriceTies, EqualInputsGiveEqualResultsWhateverCameBefore) {
  // Round figures make ties common. Twelve kinds of interval follow each other in a seeded order.
  std::mt19937 seeded(7);
  const auto below = [&](unsigned count) { return static_cast<int>(seeded() % count); };
  for (int market = 0; market < 6; ++market) {
    make_ring(20 + 10 * below(3), market % 3 == 2 ? "0.01" : "0");
    std::string offers = "CHEAP,Fr,20,0\nTHIRD,Fr,10,0\nTHIRD,Fr,30,100\n";
    for (const char* plant : {"CHEAP", "DEAR", "THIRD"}) {
      const int price = 1000 * below(5) - (market >= 3 ? 2000 : 0);
      offers += fmt::format("{0},energy,{1},{2}\n{0},energy,200,{3}\n", plant, 30 + 30 * below(2), price, price + 3000);
    }
    offer(offers);
    std::string forecasts = "node,interval_end,forecast_mw\n";
    std::string reserve = "region,reserve,interval_end,requirement_mw\n";
    std::map<std::string, int> kinds;
    for (int slot = 0; slot < slots_per_day; ++slot) {
      const std::string end = Interval{day("2026-06-25"), slot}.text();
      const int kind = kinds[end] = below(12);
      forecasts += fmt::format("TOWN,{0},{1}\nFARM,{0},{2}\n", end, -30 - 30 * (kind % 4), -60 * (kind / 4));
      reserve += fmt::format("LUZON,Fr,{},{}\n", end, market % 2 * 30);
    }
    give(forecasts);
    give(reserve);
    const auto whole_day = results("clear 2026-06-25");
    ASSERT_EQ(whole_day.size(), slots_per_day);
    std::map<int, std::string> first_of_kind;
    for (const auto& [end, result] : whole_day)
      ASSERT_EQ(first_of_kind.try_emplace(kinds.at(end), result).first->second, result) << market << " " << end;
    EXPECT_EQ(results(noon).at("2026-06-25 12:00"), whole_day.at("2026-06-25 12:00"));
  }
}

}  // namespace
}  // namespace tuos::testing
