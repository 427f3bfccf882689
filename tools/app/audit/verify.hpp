#pragma once

#include "tools/app/audit/checkpoint.hpp"

namespace tuos {

/// Hashes every event up to a position from its stored columns, and returns the tree. Throws Discrepancy, naming the
/// first bad position, if one is changed, missing or out of place, or if a run names a root that the log did not have.
/// `visit` sees each event once it has passed, and the tree with it.
Frontier check_log(const Log& log, Position up_to,
                   const std::function<void(const Event&, const Frontier&)>& visit = nullptr);

/// Checks the log, and that it extends the checkpoint if there is one.
Report verify_log(const Log& log, Position up_to, const CheckpointSource& source);

}  // namespace tuos
