#pragma once

#include "projections/own_period.hpp"
#include "tools/io/documents/report.hpp"
#include "tools/io/readers/row.hpp"
#include "tools/io/stated/mapping.hpp"

namespace tuos {

struct ReconcileRequest {
  OwnRequest scope;  ///< Its accounts, if it names any, are the only ones compared.
  bool own = false;
  std::string path;                      ///< A file of stated figures, or a folder from `statement export`.
  std::vector<std::string> allocations;  ///< Beside any that the folder has.
  Mapping mapping;
  ReadOptions options;
  Money tolerance;
  std::optional<RunKind> statement;  ///< What the figures are from, and when that came.
  std::optional<Date> received;
  std::string folder;  ///< For the report and the draft notices, or empty.
};

/// Our figures against stated ones, by cause. It appends nothing, and exits 3 on a difference.
Report reconcile(const LogView& view, const ReconcileRequest& request);

}  // namespace tuos
