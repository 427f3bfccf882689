#pragma once

#include "tests/support/office.hpp"

namespace tuos::testing {

/// CHEAP offers 200 MW at 1,000 from the bus A. DEAR offers 200 MW at 5,000 from the bus B, where TOWN takes 150 MW in
/// the interval that ends at noon on 25 June 2026. The line AB carries up to 100 MW.
class TwoBuses : public ::testing::Test, public Office {
 protected:
  TwoBuses() {
    ok("init");
    give("account,name,category\nAGOS,Agos,generator\nBAGA,Baga,generator\nCITY,City,customer\n");
    give("bus,region\nA,LUZON\nB,LUZON\n");
    give("line,from_bus,to_bus,reactance,limit_mw\nAB,A,B,0.1,100\n");
    nodes("CHEAP,AGOS,generator,A,200,\nDEAR,BAGA,generator,B,200,\nTOWN,CITY,customer,B,,\n");
    offer("CHEAP,energy,200,1000\nDEAR,energy,200,5000\n");
    forecast("TOWN", "-150");
  }

  std::string import_of(const std::string& text) const {
    write("given.csv", text);
    return "import given.csv --at 2026-06-20";
  }
  void give(const std::string& text) const { ok(import_of(text)); }

  /// `rows` follow `header`, and each gets the cells of `more`, which is a header and a row in one.
  void give(const std::string& header, std::string rows, const std::pair<std::string, std::string>& more) const {
    for (auto at = rows.rfind('\n'); at != std::string::npos;
         at = at == 0 ? std::string::npos : rows.rfind('\n', at - 1))
      rows.insert(at, "," + more.second);
    give(header + "," + more.first + "\n" + rows);
  }
  void nodes(const std::string& rows) const {
    give("node,account,kind,bus,capacity_mw,price_taker", rows, {"region,from,to", "LUZON,2026-06-25,2026-06-25"});
  }
  void all_day(const std::string& header, const std::string& rows) const {
    give(header, rows, {"first_interval_end,last_interval_end", "2026-06-25 00:05,2026-06-26 00:00"});
  }
  void offer(const std::string& rows, const std::string& more_columns = "") const {
    all_day("node,product,mw,price" + more_columns, rows);
  }
  void forecast(const std::string& node, const std::string& mw, const std::string& time = "12:00") const {
    give(fmt::format("node,interval_end,forecast_mw\n{},2026-06-25 {},{}\n", node, time, mw));
  }
  /// The same in every interval of the day.
  void steady(const std::string& column, const std::map<std::string, std::string>& by_node) const {
    std::string text = "node,interval_end," + column + "\n";
    for (int slot = 0; slot < slots_per_day; ++slot) {
      for (const auto& [node, value] : by_node)
        text += fmt::format("{},{},{}\n", node, Interval{day("2026-06-25"), slot}.text(), value);
    }
    write("steady.csv", text);
    ok("import steady.csv --at 2026-06-26");
  }

  /// Some columns of a command's rows, without trailing zeros: "CHEAP 100 1000; DEAR 50 5000".
  std::string brief(const std::string& command, const std::vector<std::string>& columns) const {
    std::vector<std::string> rows;
    for (const Record& row : csv(command)) {
      std::vector<std::string> cells;
      for (const std::string& column : columns) {
        std::string& cell = cells.emplace_back(row.at(column));
        if (cell.find('.') == std::string::npos) continue;
        cell.erase(cell.find_last_not_of('0') + 1);
        if (cell.ends_with('.')) cell.pop_back();
      }
      rows.push_back(joined(cells, " "));
    }
    return joined(rows, "; ");
  }
  std::string schedules() const { return brief(noon, {"node", "mw", "price"}); }
  std::string constraints() const { return brief(noon + " --show constraints", {"kind", "name", "mw", "price"}); }

  const std::string noon = "clear 2026-06-25 --interval 12:00";
};

}  // namespace tuos::testing
