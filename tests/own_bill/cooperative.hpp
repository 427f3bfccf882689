#pragma once

#include "tests/support/office.hpp"

namespace tuos::testing {

/// A member's own log. COOP takes 2 MWh in every interval at PHP 4,000, and has bought 1.5 of that from GEN at GEN's
/// node, where the price is 3,600. So a day comes to -2,304,000 of energy and 1,555,200 of contracts. The public
/// schedules have GEN injecting 102 MW, and COOP and another load taking 24 and 76.
class Cooperative : public ::testing::Test, public Office {
 public:
  Cooperative() {
    write("register/accounts.csv", "account,name,category\nCOOP,Some Electric,customer\nGEN,Some Power,generator\n");
    write("register/nodes.csv", "node,account,kind\nCOOP_L1,COOP,customer\n");
    ok("import register --at 2026-05-01");
  }

  /// The first `slots` intervals have readings, and `whole` is whether the price file has the other load.
  void load(const std::string& date, int slots = slots_per_day, bool whole = true) const {
    std::string prices = "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,LMP,SCHED_MW\n";
    std::string readings = "node,interval_end,mwh\n";
    std::string contracts = "seller,buyer,reference_node,interval_end,mwh\n";
    for (int slot = 0; slot < slots_per_day; ++slot) {
      const std::string end = Interval{day(date.c_str()), slot}.text();
      prices += fmt::format("{0},LUZON,GEN_G1,3600,102\n{0},LUZON,COOP_L1,4000,-24\n", end);
      if (whole) prices += end + ",LUZON,OTHER_L1,4000,-76\n";
      if (slot >= slots) continue;
      readings += "COOP_L1," + end + ",-2\n";
      contracts += "GEN,COOP,GEN_G1," + end + ",1.5\n";
    }
    write("day/prices.csv", prices);
    write("day/readings.csv", readings);
    write("day/contracts.csv", contracts);
    ok("import day --at 2026-06-26");
  }
};

}  // namespace tuos::testing
