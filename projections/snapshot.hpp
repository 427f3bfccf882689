#pragma once

#include <memory>

#include "billing/cash/books.hpp"
#include "billing/cash/ledger_state.hpp"
#include "events/event.hpp"

namespace tuos {

struct BankStanding;

/// The undated events that come by the hundred each month.
inline constexpr auto bulk_types = types_where<is_bulk>;

/// Work that was done on the log up to a position, so that a command need not do it again. Nothing in it can go out of
/// date: records and runs never change, and the rest says what it was made from. A view begins from one, and an empty
/// one stands for the start of the log. They are made and stored in projections/cache.
struct Snapshot {
  Position position = 0;
  /// What the events of the bulk types say, in the order of the log, voided ones included.
  Lazy<std::vector<Recorded<OtherCharge>>> charges;
  Lazy<std::vector<Timed<Receipt>>> receipts;
  Lazy<std::vector<Timed<Payout>>> payouts;
  std::map<Position, Lazy<BilledAmounts>> amounts;  ///< Of finals and adjustments, by their headers.
  std::shared_ptr<const BilledMembers> billed;
  std::shared_ptr<const LedgerCheckpoint> checkpoint;  ///< May be null.
  std::shared_ptr<const BankStanding> bank;            ///< Null with no bank account.
};

}  // namespace tuos
