#pragma once

#include <optional>

#include "projections/snapshot.hpp"
#include "tools/documents/report.hpp"

// Questions about what was issued.

namespace tuos {

/// The sum of the statements that members must pay, as a positive number.
Money payable_on(const Run& run);

Table run_table(const std::vector<Run>& runs);

Report list_runs(const Snapshot& snapshot, std::optional<Period> period);

/// Every line of every statement, or of one account's, each statement with its total.
Report statement_lines(const Snapshot& snapshot, const RunId& id, const std::string& account);

/// Whom an account sold to and bought from in a run, with the tax on each pair.
Report statement_allocation(const Snapshot& snapshot, const RunId& id, const std::string& account);

/// Refuses an account that has none.
const Statement& statement_of(const Run& run, const std::string& account);

}  // namespace tuos
