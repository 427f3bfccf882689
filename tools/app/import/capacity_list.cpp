// The operator's capacity lists of one day or of many, each with its section of inactive resources if it has one.

#include <memory>
#include <set>

#include "events/reference_events.hpp"
#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

Tally compare_capacities(const CapacityList& list, const Register& parties) {
  Tally tally;
  for (const Capacity& each : list.resources) {
    const auto held = parties.capacity(each.node, each.from);
    tally += Tally::of(held && held->from == each.from, held == each);
  }
  if (!list.inactive) return tally;
  for (const std::string& node : parties.listed_nodes(list.from)) {
    if (!std::ranges::binary_search(list.resources, node, {}, &Capacity::node)) ++tally.corrected;
  }
  return tally;
}

std::string retirements(Date day, const ImportContext& context) {
  const Register& parties = context.reference.parties;
  std::set<std::string> retired;
  for (const auto& listed : {parties.listed_nodes(day - 1), context.before.reference().parties.listed_nodes(day)}) {
    for (const std::string& node : listed) {
      if (parties.delisted(node, day)) retired.insert(node);
    }
  }
  if (retired.empty()) return "";
  return fmt::format(
      "the capacity list retires {} from {}; a retired resource needs no readings, and any that it has "
      "are settled only if a Nodes file registers it",
      joined(retired), day.text());
}

class CapacityReader {
 public:
  explicit CapacityReader(ParsedFile& file) : file_(file) {}

  /// Below the mark, a row holds only a resource and its capacity, from the column that the mark is in.
  bool take_inactive(Row& row) {
    if (row.is_mark(mark)) {
      if (current_ != nullptr && !current_->inactive) current_->inactive.emplace();
      inactive_column_ = day;
      for (const int column : {account, resource, maximum}) {
        if (same_letters(row.cell(column), mark)) inactive_column_ = column;
      }
      return true;
    }
    if (!inactive_column_ || row.filled(3) == 3 || parse_spelled_time(row.cell(day)).month_first) return false;
    const std::string node(row.id(*inactive_column_));
    if (current_ == nullptr || !current_->inactive) {
      warn(row, "is skipped, as no row before it gives its day", node);
    } else if (current_->resources.contains(node)) {
      warn(row, "is listed as active too, and stays registered", node);
    } else {
      current_->inactive->insert(node);
    }
    return true;
  }

  void read(Row& row) {
    const Capacity capacity{.node = std::string(row.id(resource)),
                            .account = std::string(account_cell(row, account)),
                            .maximum = row.unsigned_number(maximum, largest_power),
                            .from = row.day(day)};
    if (!row.ok()) return;
    inactive_column_.reset();
    current_ = &lists_[capacity.from];
    if (current_->inactive && !current_->resources.contains(capacity.node)) {
      return row.fail(resource, fmt::format("{} comes after the {} of its day; move it above that line if it is active",
                                            in_quotes(capacity.node), mark));
    }
    const Listed& held = current_->resources.try_emplace(capacity.node, Listed{capacity, row.line()}).first->second;
    if (held.capacity != capacity) {
      row.fail(resource, fmt::format("conflicting duplicate: line {} lists {} differently", held.line, capacity.node));
    }
  }

  void finish() {
    for (const auto& [from, read] : lists_) {
      CapacityList list{.from = from};
      for (const auto& entry : read.resources) list.resources.push_back(entry.second.capacity);
      if (read.inactive) list.inactive.emplace(read.inactive->begin(), read.inactive->end());
      file_.facts.push_back(
          {.line = read.resources.begin()->second.line,
           .event = to_event(list),
           .compare = [list](const LogView& before) { return compare_capacities(list, before.reference().parties); },
           .cautions = {[first = list.from](const ImportContext& context) { return retirements(first, context); }}});
    }
  }

 private:
  enum Column : std::uint8_t { day, account, resource, maximum };
  static constexpr std::string_view mark = "RESOURCE_INACTIVE";

  struct Listed {
    Capacity capacity;
    long line = 0;
  };
  struct DayList {
    ByName<Listed> resources;
    std::optional<std::set<std::string>> inactive;
  };

  void warn(const Row& row, std::string_view what, const std::string& node) {
    file_.count_fact();
    file_.warnings.emplace_back(
        fmt::format("the inactive resource {} on line {} {}", in_quotes(node), row.line(), what));
  }

  ParsedFile& file_;
  std::map<Date, DayList> lists_;
  DayList* current_ = nullptr;
  std::optional<int> inactive_column_;  ///< Set within a section of inactive resources.
};

RowReader open_capacity(ParsedFile& file) {
  const auto reader = std::make_shared<CapacityReader>(file);
  return {.read = [reader](Row& row) { reader->read(row); },
          .finish = [reader] { reader->finish(); },
          .take_aside = [reader](Row& row) { return reader->take_inactive(row); }};
}

}  // namespace

std::vector<FileKind> capacity_file_kinds() {
  return {{.name = "capacity",
           .columns = {"TRADING_DAY_ID", "TP_NAME", "RESOURCE_NAME", "MAXIMUM_CAPACITY"},
           .open = open_capacity,
           .published = true}};
}

}  // namespace tuos
