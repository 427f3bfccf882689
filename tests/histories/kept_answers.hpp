#pragma once

#include "projections/log_view.hpp"
#include "tools/dev/generator/random.hpp"

namespace tuos::testing {

/// Keeps the state at random positions and times of a log, and expects the same ledger, notices and payouts with it as
/// without, at other positions and times. Returns how many of the ledgers began from the kept one.
int expect_same_with_kept_state(const LogView& whole, Moment first, Moment last, Random& random);

}  // namespace tuos::testing
