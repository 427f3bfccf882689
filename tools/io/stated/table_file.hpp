#pragma once

#include <functional>

#include "tools/io/readers/table_reader.hpp"

namespace tuos {

// Files of tables that are read and not imported.

/// Visits a CSV file, or the sheets of a workbook, with the name to report each by. What cannot be read ends up in the
/// problems, also if `visit` throws Unreadable. Returns warnings. A zip is refused, since that of a statement gives the
/// same figures in several files.
std::vector<std::string> read_tables(const std::string& path, const ReadOptions& options, Problems& problems,
                                     const std::function<void(const std::string& name, CsvReader& csv)>& visit);

/// Where the current record has each of these headings. The names must outlive the result.
std::vector<Heading> headings_in(const CsvReader& csv, const std::vector<std::string_view>& names);

/// Visits the rows below the header that the reader is on. One with more cells than the header is a problem.
void for_each_row(CsvReader& csv, Row& row, const std::function<void()>& visit);

/// Visits the rows of a file that Tuos wrote, which must have all these columns.
void read_columns(const std::string& path, const std::vector<std::string_view>& columns, Problems& problems,
                  const std::function<void(Row&)>& visit);

}  // namespace tuos
