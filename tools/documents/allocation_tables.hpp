#pragma once

#include "billing/tax/allocation.hpp"
#include "tools/documents/table.hpp"

// The transaction allocation, in the market's layout. Amounts free of VAT go in the ecozone columns.

namespace tuos {

/// A row for each counterparty, with the tags that it was taxed by.
Table allocation_table(const ByParty<Trades>& trades, const Register& parties, Period period);

/// The cover: the totals of those columns, the surplus, the energy and the due date.
Table allocation_summary(const ByParty<Trades>& trades, const Run& run, const Statement& statement);

}  // namespace tuos
