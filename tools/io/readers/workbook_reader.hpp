#pragma once

#include <functional>
#include <string>

#include "tools/io/readers/zip_reader.hpp"

namespace tuos {

bool is_workbook(std::string_view zip, UnpackBudget& budget);

struct Sheet {
  std::string name;
  bool hidden = false;
  /// Of the formulas read so far, those whose saved result was used although the workbook asks to be recalculated.
  std::size_t unconfirmed_results = 0;
};

/// Visits each sheet of an .xlsx workbook as CSV; see `sheet_as_csv`. Throws Unreadable if the workbook is damaged.
void for_each_sheet(std::string_view zip, UnpackBudget& budget,
                    const std::function<void(const Sheet& sheet, ByteStream csv)>& visit);

}  // namespace tuos
