#pragma once

#include "tools/io/documents/table.hpp"

namespace tuos {

/// CSV, a row at a time. The columns must outlive it.
class CsvWriter {
 public:
  explicit CsvWriter(const std::vector<TableColumn>& columns);
  void add(RowView row);

  std::string text;

 private:
  const std::vector<TableColumn>& columns_;
};

/// Appends text as one CSV cell. Text that a spreadsheet would run as a formula gets an apostrophe before it.
void put_csv_text(std::string& out, std::string_view text);

}  // namespace tuos
