#pragma once

#include <optional>

#include "projections/log_view.hpp"
#include "tools/io/documents/report.hpp"

// Questions about what was issued.

namespace tuos {

/// The sum of the statements that members must pay, as a positive number.
Money payable_on(const Run& run);

Table run_table(const std::vector<Run>& runs);

/// Those in force, or else those that were voided.
Report list_runs(const LogView& view, std::optional<Period> period, bool voided = false);

/// Every line of every statement, or of one account's, each statement with its total.
Report statement_lines(const LogView& view, const RunId& id, const Party& wanted);

/// Whom an account sold to and bought from in a run, with the tax on each pair.
Report statement_allocation(const LogView& view, const RunId& id, const Party& wanted);

/// The statements of an account, of a member, or of both; a blank stands for any. Refuses a choice that has none.
std::vector<const Statement*> statements_of(const Run& run, const Party& wanted);

/// The same, where just one is needed. It refuses an account with several members unless one is named.
const Statement& statement_of(const Run& run, const Party& wanted);

/// Warns if the run was voided.
void note_voiding(const LogView& view, const RunId& id, Report& report);

}  // namespace tuos
