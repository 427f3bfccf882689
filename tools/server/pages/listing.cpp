#include "tools/server/pages/listing.hpp"

#include <charconv>
#include <numeric>

#include "domain/text.hpp"
#include "tools/server/pages/letter_case.hpp"

namespace tuos {
namespace {

int decimals_in(const Table& table, std::size_t column) {
  std::size_t most = 0;
  for (const auto& row : table.rows()) {
    const std::size_t point = row[column].find('.');
    most = std::max(most, point == std::string::npos ? 0 : row[column].size() - point - 1);
  }
  return static_cast<int>(most);
}

/// In units of the last decimal. It has no limit of size but that of Wide, which no column reaches.
Wide units_in(const std::string& plain, int decimals) {
  Wide units = 0;
  for (const char c : plain) units = c >= '0' && c <= '9' ? 10 * units + (c - '0') : units;
  const std::size_t point = plain.find('.');
  units *= power_of_ten(decimals - static_cast<int>(point == std::string::npos ? 0 : plain.size() - point - 1));
  return plain.starts_with('-') ? -units : units;
}

std::set<std::string> few_values(const Table& table, std::size_t column) {
  constexpr std::size_t most = 12;
  constexpr std::size_t longest = 30;
  std::set<std::string> values;
  for (std::size_t i = 0; i < table.rows().size(); ++i) {
    const std::string& value = table.rows()[i][column];
    if (value.size() > longest || Moment::parse(value) || table.message_at(i, column) != nullptr ||
        values.size() > most)
      return {};
    values.insert(value);
  }
  if (values.size() < 2 || 2 * values.size() > table.rows().size()) return {};
  values.erase("");
  return values;
}

std::size_t number_in(const std::string& text, std::size_t otherwise) {
  std::from_chars(text.data(), text.data() + text.size(), otherwise);
  return otherwise;
}

Json option_of(const std::string& value, const std::string& text, const std::string& chosen) {
  return Json::object({{"value", value}, {"text", printable(text)}, {"selected", value == chosen}});
}

}  // namespace

Listing::Listing(const Visit& visit, const Table& whole)
    : visit_(visit), whole_(whole), sought_(in_lower_case(normal_text(visit.control("_find")))) {
  constexpr std::size_t most_filters = 4;
  for (std::size_t i = 0; i < whole.columns().size() && filters_.size() < most_filters; ++i) {
    if (whole.columns()[i].cells != Cells::text) continue;
    if (auto values = few_values(whole, i); !values.empty()) filters_[i] = std::move(values);
  }
  std::vector<std::size_t> rows(whole.rows().size());
  std::iota(rows.begin(), rows.end(), 0);
  std::erase_if(rows, [&](std::size_t row) { return !is_wanted(whole.rows()[row]); });
  sort(rows);
  matches_ = whole.picked(rows);
  offset_ = std::min(number_in(visit.value("offset"), 0), rows.size());
  limit_ = number_in(visit.value("limit"), limit_);
}

bool Listing::is_wanted(const std::vector<std::string>& row) const {
  for (const auto& entry : filters_) {
    const std::string only = visit_.control("_only_" + whole_.columns()[entry.first].name);
    if (!only.empty() && row[entry.first] != only) return false;
  }
  return sought_.empty() || std::ranges::any_of(row, [&](const std::string& cell) {
           return in_lower_case(cell + " " + value_in(visit_.names, cell) + " " + group_thousands(cell))
                      .find(sought_) != std::string::npos;
         });
}

void Listing::sort(std::vector<std::size_t>& rows) const {
  const std::string order = visit_.control("_sort");
  const bool descends = order.starts_with('-');
  const auto found = std::ranges::find(whole_.columns(), order.substr(descends ? 1 : 0), &TableColumn::name);
  if (found == whole_.columns().end()) return;
  const std::size_t column = found - whole_.columns().begin();
  const int decimals = decimals_in(whole_, column);
  std::vector<std::pair<Wide, std::string>> keys;
  for (const auto& row : whole_.rows())
    keys.push_back(found->cells == Cells::text ? std::pair(Wide{0}, in_lower_case(row[column]))
                                               : std::pair(units_in(row[column], decimals), std::string()));
  std::ranges::stable_sort(
      rows, [&](std::size_t a, std::size_t b) { return descends ? keys[b] < keys[a] : keys[a] < keys[b]; });
}

std::string Listing::address_with(std::vector<Input> changed) const {
  for (const auto& [name, value] : visit_.controls) {
    if (std::ranges::count(changed, name, &Input::name) == 0) changed.emplace_back(name, value);
  }
  return address_of(visit_.route->path, visit_.inputs_with(changed));
}

std::pair<std::string, std::string> Listing::sorting_by(const std::string& column) const {
  const std::string order = visit_.control("_sort");
  const bool is_amount = whole_.columns()[whole_.index_of(column)].cells == Cells::decimal;
  const bool descends = order == column || (is_amount && order != "-" + column);
  return {address_with({{"_sort", (descends ? "-" : "") + column}, {"offset"}}), order == column         ? "ascending"
                                                                                 : order == "-" + column ? "descending"
                                                                                                         : ""};
}

Json Listing::controls() const {
  Json hidden = Json::array();
  for (const Input& each : visit_.inputs) {
    if (each.name != "offset") hidden.push(Json::object({{"name", each.name}, {"value", printable(each.value)}}));
  }
  Json selects = Json::array();
  for (const auto& [column, values] : filters_) {
    const std::string name = "_only_" + whole_.columns()[column].name;
    Json options = Json::array().push(option_of("", "Any", visit_.control(name)));
    for (const std::string& each : values) options.push(option_of(each, each, visit_.control(name)));
    selects.push(Json::object({{"name", name},
                               {"label", heading_for(whole_.columns()[column].name)},
                               {"options", options},
                               {"narrow", false}}));
  }
  Json orders = Json::array().push(option_of("", "As listed", visit_.control("_sort")));
  for (const TableColumn& each : whole_.columns()) {
    orders.push(option_of(each.name, heading_for(each.name) + ", rising", visit_.control("_sort")));
    orders.push(option_of("-" + each.name, heading_for(each.name) + ", falling", visit_.control("_sort")));
  }
  selects.push(Json::object({{"name", "_sort"}, {"label", "Order"}, {"options", orders}, {"narrow", true}}));
  const std::size_t all = whole_.rows().size();
  const std::size_t found = matches_.rows().size();
  std::string count = found == all ? counted(all, "row") : fmt::format("{} of {}", found, counted(all, "row"));
  if (found > limit_) count += fmt::format("; this page has {} to {}", offset_ + 1, std::min(offset_ + limit_, found));
  return Json::object({{"action", visit_.route->path},
                       {"hidden", hidden},
                       {"find", printable(visit_.control("_find"))},
                       {"selects", selects},
                       {"count", count}});
}

Json Listing::page_links() const {
  Json links = Json::array();
  const auto add = [&](const char* text, std::size_t offset) {
    links.push(Json::object({{"text", text}, {"href", address_with({{"offset", std::to_string(offset)}})}}));
  };
  if (offset_ > 0) add("Earlier rows", offset_ - std::min(offset_, limit_));
  if (offset_ + limit_ < matches_.rows().size()) add("More rows", offset_ + limit_);
  return links;
}

std::string sum_of_column(const Table& table, std::size_t column) {
  const int decimals = decimals_in(table, column);
  Wide sum = 0;
  for (const auto& row : table.rows()) sum += units_in(row[column], decimals);
  return format_decimal(sum, decimals);
}

}  // namespace tuos
