#pragma once

#include <string>
#include <vector>

#include "billing/statements/reconciliation.hpp"
#include "tools/io/documents/table.hpp"

// A statement as documents. They hold nothing but what the run says, so they always come out byte for byte the same.

namespace tuos {

/// `statement,account,charge,mwh,amount`, with a `total` for each statement.
Table line_table(const std::vector<Statement>& statements);

/// From the sum of each charge's supporting data to its line.
Table reconciliation_table(const std::vector<Reconciled>& lines);

/// The figures behind a statement's interest.
Table interest_table(const Run& run, const Statement& statement, const InterestWorkings& workings);
/// Those behind the interest of earlier adjustments that it takes back.
Table correction_table(const InterestWorkings& workings);

/// The statement as a page of plain text. `allocated` are the days whose trade it taxes.
std::string statement_text(const Run& run, const Statement& statement, const std::vector<Reconciled>& lines,
                           DateRange allocated);

}  // namespace tuos
