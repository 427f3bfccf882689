#pragma once

#include "projections/log_view.hpp"

namespace tuos {

/// The time for a checkpoint of the books: early enough that most late entries fall after it, and not between a receipt
/// and its reversal.
Moment checkpoint_time(const Books& books, Moment now);

/// Null if the ledger cannot be drawn up.
std::shared_ptr<const LedgerCheckpoint> checkpoint_of(const Books& books, Moment at);

/// With the ledger as it stood at a time.
Snapshot snapshot_of(const LogView& view, std::optional<Moment> ledger_time);

}  // namespace tuos
