#pragma once

#include "billing/statements/period_result.hpp"
#include "billing/statements/reconciliation.hpp"
#include "billing/tax/allocation.hpp"
#include "tools/io/documents/document.hpp"

namespace tuos {

/// A statement as a treasurer files it: the amount and its day, a summary, the charges, the tax, and daily amounts.
Document statement_document(const Run& run, const Statement& statement, const std::vector<Reconciled>& lines,
                            const Trades& traded, const std::vector<DayResult>& days, const InterestWorkings& interest);

/// What is to be paid, by whom and when.
Document::Headline amount_due(const Run& run, const Statement& statement);

/// "26 May"
std::string short_date(Date day);

}  // namespace tuos
