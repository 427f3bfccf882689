#pragma once

#include "projections/log_view.hpp"
#include "tools/dev/generator/random.hpp"

namespace tuos::testing {

/// Takes snapshots at random positions and times of a log, and expects the same ledger, notices and payouts with them
/// as without, at other positions and times. Returns how many of the ledgers began from a checkpoint.
int expect_same_with_snapshots(const LogView& whole, Moment first, Moment last, Random& random);

}  // namespace tuos::testing
