#pragma once

#include "projections/snapshot.hpp"

// Only the build that packed a snapshot reads it, so its bytes are no format to keep.

namespace tuos {

/// The same value always gives the same bytes.
std::string packed(const Snapshot& snapshot);
std::string packed(const LedgerState& ledger);

/// Throws Discrepancy for malformed bytes, now or when a part is first used.
Snapshot unpacked_snapshot(std::string bytes);

}  // namespace tuos
