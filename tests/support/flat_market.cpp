#include "tests/support/flat_market.hpp"

#include <array>

namespace tuos::testing {

FlatMarket::FlatMarket() {
  write("rate.csv", "parameter,value,from\ninterest_rate,6,2025-01-01\n");
  ok(importing("account,name,category\nALON,Alon,generator\nBAYO,Bayo,generator\nCAPIZ,Capiz,customer\n"
               "DAGAT,Dagat,customer\n",
               "2025-01-01") +
     " rate.csv");
}

void FlatMarket::trade(const char* date, int price) const {
  struct Trader {
    const char* node;
    const char* kind;
    const char* mwh;
    int mw;
  };
  std::string nodes = "node,account,kind,region,capacity_mw,from,to\n";
  std::string prices = "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,LMP,SCHED_MW\n";
  std::string readings = "node,interval_end,mwh\n";
  for (const auto& [node, kind, mwh, mw] : std::array<Trader, 4>{{{"G-ALON", "generator", "3", 36},
                                                                  {"G-BAYO", "generator", "1", 12},
                                                                  {"L-CAPIZ", "customer", "-2.5", -30},
                                                                  {"L-DAGAT", "customer", "-1.5", -18}}}) {
    nodes += fmt::format("{0},{1},{2},LUZON,60,{3},{3}\n", node, std::string(node).substr(2), kind, date);
    for (int slot = 0; slot < slots_per_day; ++slot) {
      const std::string end = Interval{day(date), slot}.text();
      prices += fmt::format("{},LUZON,{},{},{}\n", end, node, price, mw);
      readings += fmt::format("{},{},{}\n", node, end, mwh);
    }
  }
  write("day/nodes.csv", nodes);
  write("day/prices.csv", prices);
  write("day/readings.csv", readings);
  ok("import day --at " + (day(date) + 1).text());
}

void FlatMarket::bill_june() const {
  trade("2026-06-25");
  ok("issue final 2026-06 --at 2026-07-13");
}

std::string FlatMarket::importing(const std::string& text, const std::string& at) const {
  write("given.csv", text);
  return "import --at \"" + at + "\" given.csv";
}

void FlatMarket::pay(const std::string& reference, const std::string& member, const std::string& amount,
                     const std::string& at) const {
  ok(importing(fmt::format("payment,member,amount,received\n{},{},{},{}\n", reference, member, amount, at), at));
}

std::string FlatMarket::cells(const std::string& command, const std::vector<std::string>& columns) const {
  std::string text;
  for (const Record& row : csv(command)) {
    std::string separator = text.empty() ? "" : "; ";
    for (const std::string& column : columns)
      text += std::exchange(separator, " ") + (row.at(column).empty() ? "-" : row.at(column));
  }
  return text;
}

}  // namespace tuos::testing
