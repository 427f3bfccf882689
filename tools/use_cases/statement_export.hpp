#pragma once

#include "projections/snapshot.hpp"
#include "tools/documents/report.hpp"

namespace tuos {

/// Writes a folder for each statement of the run, or for one account's: the statement, and supporting data by interval
/// from which every line can be recomputed (Rules 3.14.4.2, 3.14.5.2). The bytes depend on the run alone.
Report export_statements(const Snapshot& snapshot, const RunId& id, const std::string& folder,
                         const std::string& account);

}  // namespace tuos
