#pragma once

#include "billing/tax/allocation.hpp"
#include "tools/io/documents/table.hpp"

// The transaction allocation, in the market's layout. Amounts free of VAT go in the ecozone columns.

namespace tuos {

/// The headings of the five amounts of sales, and then of the five of purchases.
std::vector<std::string> allocation_amount_names();

/// The names of a run's parties, and the tags that they were taxed by. The register must outlive it.
class Counterparties {
 public:
  Counterparties(const Run& run, const Register& parties, DateRange days);

  /// A row for each counterparty.
  Table allocation_table(const ByParty<Trades>& trades) const;

 private:
  std::vector<std::string> cells_of(const Party& party) const;

  const Register& parties_;
  DateRange days_;
  ByParty<std::vector<std::string>> billed_;  ///< Those with a statement, who are in nearly every table.
};

/// The cover: the totals of those columns, the surplus, the energy and the due date.
Table allocation_summary(const Trades& total, const Run& run, const Statement& statement);

}  // namespace tuos
