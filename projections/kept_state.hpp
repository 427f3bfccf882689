#pragma once

#include <memory>

#include "billing/cash/books.hpp"
#include "billing/cash/ledger_state.hpp"
#include "events/event.hpp"

namespace tuos {

/// The undated events that come by the hundred each month.
inline constexpr std::array bulk_types{EventType::other_charge, EventType::payment, EventType::payout};

/// What such events say, in the order of the log, voided ones included.
struct BulkRecords {
  std::vector<Recorded<OtherCharge>> charges;
  std::vector<Timed<Receipt>> receipts;
  std::vector<Timed<Payout>> payouts;

  /// Returns false for an event of another type.
  bool add(const Event& event);
};

/// Work that was done on the log up to a position, so that a command need not do it again. Nothing in it can go out of
/// date: records and runs never change, and the rest says what it was made from.
struct KeptState {
  Position position = 0;
  /// As in `BulkRecords`.
  Lazy<std::vector<Recorded<OtherCharge>>> charges;
  Lazy<std::vector<Timed<Receipt>>> receipts;
  Lazy<std::vector<Timed<Payout>>> payouts;
  std::map<Position, Lazy<BilledAmounts>> amounts;  ///< Of finals and adjustments, by their headers.
  std::shared_ptr<const BilledMembers> billed;
  std::shared_ptr<const LedgerCheckpoint> checkpoint;  ///< May be null.
  std::size_t packed_size = 0;                         ///< Of what it was unpacked from, if it was.

  /// The same state always gives the same bytes.
  std::string pack() const;
  /// Throws Discrepancy for malformed bytes, now or when a part is first used.
  static KeptState unpack(std::string bytes);
};

}  // namespace tuos
