#include "tools/io/stated/stated_file.hpp"

#include "domain/text.hpp"
#include "tools/io/stated/table_file.hpp"

namespace tuos {
namespace {

constexpr int stated_fields = names_of(StatedField{}).size();
constexpr Energy largest_total{INT64_MAX / 1000};

bool is_sum(std::string_view cell) {
  constexpr auto words = name_list("total", "totals", "subtotal", "subtotals", "grandtotal");
  return cell.size() < 16 && std::ranges::count(words, plain_heading(cell)) > 0;
}

/// One table of stated figures. Its columns are our own fields, and then one for each entry of the mapping.
class StatedTable {
 public:
  StatedTable(const Mapping& mapping, const StatedScope& scope, StatedFigures& figures)
      : mapping_(mapping), scope_(scope), figures_(figures) {
    for (int i = 0; i < stated_fields; ++i) {
      const Mapping::Entry* entry = mapping.column(static_cast<StatedField>(i));
      names_.push_back(entry != nullptr ? std::string_view(entry->theirs) : names_of(StatedField{}).at(i));
    }
    for (const Mapping::Entry& entry : mapping.entries) names_.emplace_back(entry.theirs);
  }

  /// Whether the reader is on a row with a column of amounts.
  bool is_header(const CsvReader& csv) {
    headings_ = headings_in(csv, names_);
    charge_columns_.clear();
    for (const Mapping::Entry& entry : mapping_.entries) {
      if (entry.charge && !entry.field && has(column_of(entry))) charge_columns_.push_back(&entry);
    }
    const bool by_rows = has(column_of(StatedField::charge));
    if (by_rows) charge_columns_.clear();
    return by_rows ? has(column_of(StatedField::amount)) : !charge_columns_.empty() && csv.cells().size() > 1;
  }

  void read(const std::string& name, CsvReader& csv, const ReadOptions& options, Problems& problems) {
    for (const Mapping::Entry& entry : mapping_.entries) {
      if ((entry.field || (entry.charge && !charge_columns_.empty())) && !has(column_of(entry)))
        throw Unreadable{csv.line(), fmt::format("there is no column {} for {}; its columns are {}",
                                                 in_quotes(entry.theirs), entry.ours, printable(joined(csv.cells())))};
    }
    if (!has(column_of(StatedField::account)) && scope_.account.empty())
      throw Unreadable{csv.line(), "there is no column account; map one, or add " + input_for("account", "ID")};
    Row row(csv, headings_, name, options, problems);
    for_each_row(csv, row, [&] {
      if (!is_passed_over(csv)) read_row(row);
    });
  }

 private:
  static int column_of(StatedField field) { return static_cast<int>(field); }
  int column_of(const Mapping::Entry& entry) const {
    return stated_fields + static_cast<int>(&entry - mapping_.entries.data());
  }
  bool has(int column) const { return headings_[column].place >= 0; }
  bool reversed(StatedField field) const {
    return mapping_.column(field) != nullptr && mapping_.column(field)->reversed;
  }

  bool is_passed_over(const CsvReader& csv) const {
    return std::ranges::any_of(csv.cells(), [&](std::string_view cell) {
      return is_sum(cell) || std::ranges::any_of(mapping_.entries, [&](const Mapping::Entry& entry) {
               return !entry.charge && !entry.field && same_letters(cell, entry.theirs);
             });
    });
  }

  /// Empty for a row of another day than the one asked about.
  std::optional<StatedTime> time_in(Row& row) const {
    using enum StatedField;
    const auto given = [&](StatedField field) { return !row.cell(column_of(field)).empty(); };
    const StatedField source = given(interval_end) ? interval_end
                               : given(hour_end)   ? hour_end
                               : given(time)       ? time
                                                   : day;
    if (!given(source)) return StatedTime{};
    StatedTime stated{source == hour_end ? StatedTime::Span::hour : StatedTime::Span::interval};
    if (source == day) {
      stated = StatedTime::around({row.day(column_of(day))}, StatedTime::Span::day);
    } else {
      stated.end = source == time ? row.interval(column_of(day), column_of(time)) : row.interval(column_of(source));
    }
    if (row.ok() && stated != StatedTime::around(stated.end, stated.span))
      row.fail(column_of(source), "it is not the end of an hour");
    if (row.ok() && !scope_.period.range().contains(stated.end.day)) {
      row.fail(column_of(source), fmt::format("it is in {}, and not in {}; an interval is named by its end",
                                              Period::containing(stated.end.day).text(), scope_.period.text()));
    }
    return !scope_.day || stated.end.day == *scope_.day ? std::optional(stated) : std::nullopt;
  }

  /// The charge's own column for a figure, or else the common one if it has a right to that.
  template <class Number>
  std::optional<Number> figure(Row& row, StatedField field, Charge charge, bool common, Number largest) const {
    const Mapping::Entry* own = mapping_.column(field, charge);
    const int column = own != nullptr ? column_of(*own) : column_of(field);
    if ((own == nullptr && !common) || row.cell(column).empty() || row.cell(column) == "NA") return std::nullopt;
    const Number value = row.number(column, largest);
    return (own != nullptr ? own->reversed : reversed(field)) ? -value : value;
  }

  void add(Row& row, StatedRow stated, int amount_column, bool flipped, bool common, bool wanted) {
    stated.amount = flipped ? -row.exact(amount_column) : row.exact(amount_column);
    stated.mwh = figure(row, StatedField::mwh, stated.charge, common, largest_total);
    stated.price = figure(row, StatedField::price, stated.charge, common, largest_price);
    if (row.ok() && wanted) figures_.add(stated);
  }

  void read_row(Row& row) {
    using enum StatedField;
    const std::optional<StatedTime> when = time_in(row);
    StatedRow stated{
        .account = has(column_of(account)) ? unguarded(row.id(column_of(account))) : std::string_view(scope_.account),
        .node = unguarded(row.optional_id(column_of(node))),
        .time = when.value_or(StatedTime{})};
    for (const Mapping::Entry* entry : charge_columns_) {
      stated.charge = entry->charge.value();
      if (!row.cell(column_of(*entry)).empty())
        add(row, stated, column_of(*entry), entry->reversed, stated.charge == Charge::energy, when.has_value());
    }
    if (!charge_columns_.empty()) return;
    const std::string_view label = row.cell(column_of(charge));
    const auto mapped = std::ranges::find_if(mapping_.entries, [&](const Mapping::Entry& entry) {
      return entry.charge && !entry.field && plain_heading(entry.theirs) == plain_heading(normal_text(label));
    });
    const std::optional<Charge> known = mapped != mapping_.entries.end() ? mapped->charge : named<Charge>(label);
    if (!known) {
      return row.fail(
          column_of(charge),
          compose("{} is not a charge that Tuos knows; say which it is, as in {}, or pass its rows over with {}",
                  in_quotes(label), input("map", "energy=ITS NAME"), input("map", "ignore=ITS NAME")));
    }
    stated.charge = *known;
    add(row, stated, column_of(amount), reversed(amount) != (mapped != mapping_.entries.end() && mapped->reversed),
        true, when.has_value());
  }

  const Mapping& mapping_;
  const StatedScope& scope_;
  StatedFigures& figures_;
  std::vector<std::string_view> names_;
  std::vector<Heading> headings_;
  std::vector<const Mapping::Entry*> charge_columns_;  ///< If each charge has its own column of amounts.
};

}  // namespace

std::vector<std::string> read_stated_file(const std::string& path, const Mapping& mapping, const StatedScope& scope,
                                          const ReadOptions& options, StatedFigures& figures) {
  Problems problems;
  std::vector<std::string> warnings;
  std::vector<std::string> sheets;
  figures.nets_contracts = mapping.nets_contracts();
  const std::vector<std::string> of_sheets =
      read_tables(path, options, problems, [&](const std::string& name, CsvReader& csv) {
        StatedTable table(mapping, scope, figures);
        if (!seek_header(csv, [&] { return table.is_header(csv); }))
          return warnings.push_back(printable(name) + " is skipped, as it lacks the columns");
        sheets.push_back(printable(name));
        table.read(name, csv, options, problems);
        if (!csv.terminated())
          warnings.push_back(printable(name) + ": the last row has no line end; check that the file is whole");
      });
  warnings.insert(warnings.end(), of_sheets.begin(), of_sheets.end());
  if (sheets.empty() && problems.count() == 0) {
    problems.add({path, 1, "",
                  "no header has the columns charge and amount; if they go by other names, or each charge has a "
                  "column, say so with " +
                      input("map")});
  }
  if (figures.rows == 0 && problems.count() == 0)
    problems.add({path, 0, "", "it states nothing for " + (scope.day ? scope.day->text() : scope.period.text())});
  problems.refuse_if_any("nothing was compared", "try again");
  if (sheets.size() > 1) warnings.push_back("the rows of these sheets were added up: " + joined(sheets));
  return warnings;
}

}  // namespace tuos
