#pragma once

#include <string>
#include <vector>

#include "tools/io/readers/byte_stream.hpp"
#include "tools/io/readers/workbook_numbers.hpp"

namespace tuos {

/// What the cells of every sheet refer to.
struct WorkbookTables {
  std::string shared_text;  ///< The shared strings, end to end.
  std::vector<std::size_t> shared_ends;
  std::vector<NumberFormat> formats;  ///< By style.
  bool dates_from_1904 = false;
  bool asks_recalculation = false;  ///< Its writer does not vouch for the results saved with its formulas.
};

/// A sheet's XML as CSV for `CsvReader::Origin::workbook`: a record for each row, text in quotes, and all else bare.
/// Reading throws Unreadable on a cell that holds an error or a formula with no result. It counts the
/// results that it gives although the workbook asks for their recalculation. Both references must outlive it.
ByteStream sheet_as_csv(ByteStream xml, const WorkbookTables& tables, std::size_t& unconfirmed_results);

/// Text with a workbook's `_x000D_` escapes undone.
std::string unescaped_cell_text(std::string_view text);

/// A whole number from a workbook's XML, or -1.
std::int64_t workbook_index(std::string_view digits);

}  // namespace tuos
