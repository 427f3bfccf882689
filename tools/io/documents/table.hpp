#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "domain/message.hpp"

namespace tuos {

/// What a column holds, which decides how it is written.
enum class Cells : std::uint8_t {
  text,     ///< Kept from being taken for a formula in CSV.
  decimal,  ///< A plain decimal or blank. Grouped for people, and a string in JSON.
  count,    ///< A whole number or blank. A number in JSON.
};

struct TableColumn {
  std::string name;
  Cells cells = Cells::text;
};

class Table {
 public:
  Table() = default;
  Table(std::initializer_list<TableColumn> columns) : columns_(columns) {}

  explicit Table(std::vector<TableColumn> columns) : columns_(std::move(columns)) {}

  /// Needs one cell for each column.
  void add(std::vector<std::string> row);
  /// The same for cells that may point to operations. `rows` has them in plain words.
  void add_messages(const std::vector<Message>& row);
  /// Null for a cell that is only text.
  const Message* message_at(std::size_t row, std::size_t column) const;
  /// With what its cells point to put into a reader's words.
  Table spelled(const Message::Spelling& spelling) const;
  const std::vector<TableColumn>& columns() const { return columns_; }
  bool empty() const { return rows_.empty(); }
  const std::vector<std::vector<std::string>>& rows() const { return rows_; }

  std::size_t index_of(std::string_view name) const;
  /// Whether the row sums up the charges above it.
  bool is_total(const std::vector<std::string>& row) const;
  /// Drops the rows for which `unwanted(row)` holds.
  void drop_rows(const std::function<bool(const std::vector<std::string>&)>& unwanted);
  /// At most `count` rows, from the row at `offset`.
  Table slice(std::size_t offset, std::size_t count) const;
  /// These rows, in this order.
  Table picked(const std::vector<std::size_t>& rows) const;
  /// Without the columns that are blank in every row.
  Table filled() const;

  /// Only the columns named, and only the rows whose `column` is `value`, if a column is given.
  Table view(const std::vector<std::string_view>& names, std::string_view column = "",
             std::string_view value = "") const;

  /// The first row as a column of names and a column of values.
  Table transposed() const;

  /// For people. A column that is blank in every row is left out.
  std::string aligned() const;
  std::string csv() const;
  /// An array with an object for each row. A blank number is null.
  std::string json() const;

 private:
  /// Those of these rows, in these columns.
  Table selected(const std::function<bool(std::size_t row)>& wanted, const std::vector<std::size_t>& columns) const;
  std::vector<std::size_t> all_columns() const;

  std::vector<TableColumn> columns_;
  std::vector<std::vector<std::string>> rows_;
  std::map<std::pair<std::size_t, std::size_t>, Message> messages_;  ///< By row and column.
};

/// A column's name as a heading for people: `interval_end` becomes "Interval end".
std::string heading_for(std::string_view name);

/// A cell as people read it.
std::string shown_cell(const std::string& value, Cells cells);

/// Appends text as one CSV cell. Text that a spreadsheet would run as a formula gets an apostrophe before it.
void put_csv_text(std::string& out, std::string_view text);

inline std::string yes_no(bool value) { return value ? "yes" : "no"; }

}  // namespace tuos
