#pragma once

#include "billing/comparison/stated_figures.hpp"
#include "tools/io/readers/row.hpp"
#include "tools/io/stated/mapping.hpp"

namespace tuos {

/// What the stated figures are to be read as.
struct StatedScope {
  Period period;
  std::optional<Date> day;  ///< Rows of the period's other days are passed over.
  std::string account;      ///< For a file that names none, or empty.
};

/// Reads a CSV file, or every sheet of a workbook that has the columns. Refuses with all that is wrong. Returns
/// warnings.
std::vector<std::string> read_stated_file(const std::string& path, const Mapping& mapping, const StatedScope& scope,
                                          const ReadOptions& options, StatedFigures& figures);

}  // namespace tuos
