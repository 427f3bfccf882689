#pragma once

#include "domain/progress.hpp"
#include "projections/log_view.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

struct ExportRequest {
  RunId run;
  std::string folder;
  Party only;              ///< A blank account or member stands for any.
  bool workbooks = false;  ///< Whether the supporting data is also written as XLSX.
  bool supporting_data = true;
  bool zips = false;  ///< Whether each folder also gets a zip of its files.
  Progress progress;
};

/// Writes a folder for each statement of the run, or for one account's: the statement, and supporting data by interval
/// from which every line can be recomputed (Rules 3.14.4.2, 3.14.5.2). The bytes depend on the run alone.
Report export_statements(const LogView& view, const ExportRequest& request);

}  // namespace tuos
