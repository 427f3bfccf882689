#pragma once

#include "billing/bank/bank_standing.hpp"
#include "billing/bank/matcher.hpp"
#include "billing/cash/ledger.hpp"
#include "projections/treasury.hpp"

namespace tuos {

/// The bank's statements and their matches, with any that are not yet committed.
BankRecords bank_records(const LogView& view, std::span<const Event> pending = {});

/// It reads the bank's events only if the snapshot does not stand for them. The books must be the view's.
BankStanding bank_standing(const LogView& view, const Books& books);

/// The books, the bank's side of them, and what decides between the two. The view must outlive it.
struct Reconciler {
  Reconciler(const LogView& view, BankRecords records);
  explicit Reconciler(const LogView& view) : Reconciler(view, bank_records(view)) {}

  Books books;
  BankBook book;
  Matcher matcher;
};

/// Every double entry of the operator's up to the ledger's horizon, in order of time: those of the members' ledger,
/// those of the bank that are no member's, and the operator's fees as income. The ledger must have a journal.
std::vector<JournalEntry> general_journal(const LogView& view, const Books& books, const Ledger& ledger);

}  // namespace tuos
