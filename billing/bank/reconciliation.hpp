#pragma once

#include "billing/bank/bank_book.hpp"

namespace tuos {

/// One reason why the bank's balance is not that of the members' ledger.
struct ReconcilingItem {
  std::string item;
  std::optional<Date> day;
  std::string about;
  Money amount;  ///< By which it raises the bank's balance above the ledger's.
  Position event = 0;
  bool is_explained = true;
};

/// How many days a record may wait for its entry before it counts as unexplained.
constexpr int days_to_clear = 7;

/// All of the operator's accounts at the end of a day.
struct BankReconciliation {
  /// `journal` is that of the members' ledger up to then.
  BankReconciliation(const BankBook& book, const std::vector<JournalEntry>& journal, Date day);

  Money ledger;
  std::vector<ReconcilingItem> items;  ///< They lead from `ledger` to `bank`.
  Money bank;
};

/// Whether the bank should have shown a record of a day by the last day that all its statements reach.
bool is_overdue_at_bank(const ByName<Date>& reach, Date day);

}  // namespace tuos
