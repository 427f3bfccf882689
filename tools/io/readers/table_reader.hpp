#pragma once

#include <functional>
#include <string>

#include "tools/io/readers/row.hpp"

// The one way from a user's file to its tables.

namespace tuos {

/// What is told of a file's tables. `within` is the way to one from the file, such as "/inner.xlsx/Sheet1", and is
/// empty for the file itself.
struct TableVisitor {
  /// The reader is on the table's first record. It may throw Unreadable, which goes to `fail`.
  std::function<void(const std::string& within, CsvReader& csv)> read;
  std::function<void(const std::string& within, const std::string& warning)> warn;
  std::function<void(const std::string& within, const Unreadable& fault)> fail;
  /// If not, a zip that is no workbook fails.
  bool opens_zips = true;
  /// Optional. Sees the start of each text before it is taken for a table, and returns whether it has read it.
  std::function<bool(const std::string& within, std::string_view start, const ByteStream& text)> take_text;
};

/// Visits a CSV file, each visible sheet of a workbook that is filled in, or all of these in a zip. Throws PastLimit.
void for_each_table(const ByteStream& file, const ReadOptions& options, const TableVisitor& visitor);

/// Moves past any title rows to the first record that `is_header` accepts under some delimiter.
bool seek_header(CsvReader& csv, const std::function<bool()>& is_header);

/// Throws PastLimit if a file may not have so many bytes.
void require_file_size(std::size_t bytes, const Limits& limits);

/// Whether a text begins as XML does, and is no web page.
bool starts_like_xml(std::string_view start);

/// Whether a file that was found in a folder or a zip, rather than named by the user, is meant to be read.
bool looks_like_input(std::string_view name);

/// Whether it is the litter of an editor or an operating system, and so not worth a warning.
bool is_hidden(std::string_view path);

}  // namespace tuos
