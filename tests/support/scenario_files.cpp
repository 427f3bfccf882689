#include "tests/support/scenario_files.hpp"

#include <set>
#include <sstream>

namespace tuos::testing {
namespace {

/// A later row replaces an earlier one with the same time and key.
std::string expand_ranges(const std::string& text) {
  if (text.find("..20") == std::string::npos) return text;
  const std::set<std::string> key_headings{"node",           "RESOURCE_NAME",  "REGION_NAME",      "COMMODITY_TYPE",
                                           "HVDC_NAME",      "link",           "reserve",          "holder",
                                           "sending_node",   "receiving_node", "seller",           "buyer",
                                           "reference_node", "Seller MTN",     "Buyer Billing ID", "Reference MTN"};
  const std::set<std::string> time_headings{"interval_end", "TIME_INTERVAL", "Date"};
  std::string top;
  std::vector<std::string> headings;
  auto time = headings.end();
  std::map<std::string, std::string> rows;
  for (const std::string& line : split(text, '\n')) {
    if (time == headings.end()) {
      top += line + "\n";
      headings = split(line, ',');
      time = std::find_first_of(headings.begin(), headings.end(), time_headings.begin(), time_headings.end());
      continue;
    }
    if (line.empty()) continue;
    std::vector<std::string> cells = split(line, ',');
    std::string key;
    for (std::size_t i = 0; i < std::min(cells.size(), headings.size()); ++i)
      key += key_headings.contains(headings[i]) ? cells[i] + "," : "";
    std::string& cell = cells.at(time - headings.begin());
    const Moment last = moment(cell.substr(cell.size() > 16 ? 18 : 0, 16).c_str());
    const std::int64_t step = (cell.ends_with("/60") ? 60 : 5) * 60'000'000LL;
    for (Moment end = moment(cell.substr(0, 16).c_str()); end <= last; end.microseconds += step) {
      cell = end.text();
      rows[key + cell] = joined(cells, ",") + "\n";
    }
  }
  for (const auto& row : rows) top += row.second;
  return top;
}

}  // namespace

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream in(text + separator);
  for (std::string part; std::getline(in, part, separator);) parts.push_back(part);
  return parts;
}

void copy_scenario(const Office& office, const std::string& scenario) {
  for (const auto& [name, text] : files_below(source_path("tests/scenarios/" + scenario)))
    office.write(name, name.find('/') == std::string::npos ? text : expand_ranges(text));
}

}  // namespace tuos::testing
