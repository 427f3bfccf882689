#include "tests/publishing/own_data.hpp"

#include <sstream>

#include "tests/support/scenario_files.hpp"

namespace tuos::testing {

std::string rows_naming(const std::string& text, const std::set<std::string>& names) {
  std::istringstream rows(text);
  std::string header;
  std::getline(rows, header);
  // A declaration's headings are on its second line.
  if (std::string second; header.starts_with("Interval,") && std::getline(rows, second)) header += "\n" + second;
  std::string kept;
  for (std::string row; std::getline(rows, row);) {
    const std::string cells = "," + row + ",";
    if (std::ranges::any_of(names,
                            [&](const std::string& each) { return cells.find("," + each + ",") != std::string::npos; }))
      kept += row + "\n";
  }
  return kept.empty() ? "" : header + "\n" + kept;
}

Centavos lines_of(const std::string& account, const Records& rows) {
  Centavos lines;
  for (const Record& row : rows) {
    if (row.at("account") == account && row.at("note") != "memo" && row.at("charge") != "total")
      lines[row.at("charge")] += centavos(row.at("amount"));
  }
  return lines;
}

::testing::AssertionResult within_two_centavos(Centavos ours, const Centavos& theirs,
                                               const std::set<std::string>& but) {
  for (const auto& [charge, amount] : theirs) ours[charge] -= amount;
  std::erase_if(ours, [&](const auto& line) { return std::abs(line.second) <= 2 || but.contains(line.first); });
  if (ours.empty()) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "ours less theirs, in centavos: " << ::testing::PrintToString(ours);
}

}  // namespace tuos::testing
