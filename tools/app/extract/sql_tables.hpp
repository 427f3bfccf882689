#pragma once

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

// The extracts of chosen periods, and the balances and securities, as tables for SQL.

namespace tuos {

struct PeriodChoice {
  std::set<Period> added;
  std::set<Period> dropped;
};

/// Changes which periods are chosen, and brings every table up to the log's end.
Report load_sql_tables(const Session& session, const PeriodChoice& choice);

/// Works out again all that is loaded, whatever the tables say of themselves. Returns how many rows it had to write.
std::size_t rebuild_sql_tables(const Session& session);

/// How the parts that were loaded within the view differ from what its events gave then; empty if they do not.
std::vector<std::string> sql_table_differences(const Log& log, const LogView& now);

}  // namespace tuos
