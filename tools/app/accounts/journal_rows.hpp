#pragma once

#include "projections/bank.hpp"
#include "tools/io/documents/table.hpp"

// The journal as an accounting system takes it.
namespace tuos {

/// One account's part in all that one event posts on one day.
struct JournalRow {
  std::string entry;  ///< Its id: the day and the event, and for a correction the month that has it.
  Date posted;
  std::string account;
  std::string code;
  Money amount;  ///< A debit is positive.
  std::string description;
  Position event = 0;
  std::string corrects;  ///< The entry of a closed month, or blank.
};

using JournalRows = std::vector<JournalRow>;

/// Escaped, since spaces, colons and semicolons mean something to hledger.
std::string account_name(const Movement& movement);

/// On the facts now known, whatever has been closed, up to a time.
JournalRows rows_as_now_known(const LogView& view, Moment until);

/// As a close recorded them. Throws Discrepancy if they are not what it names.
JournalRows rows_of_close(const LogView& view, Position close);

/// Those of the closed months as they were closed. Then, on the first open day, a correction for each of their entries
/// that `known` has otherwise. Then the rest of `known`, which must reach the end of the closed months.
JournalRows posted_rows(const LogView& view, const JournalRows& known);

/// The two events of a close.
std::array<Event, 2> close_events(Period month, Date from, const JournalRows& rows);

ByName<Money> balances_of(const JournalRows& rows, Date until = eternity);

Table journal_table(const JournalRows& rows, Date closed_to);

}  // namespace tuos
