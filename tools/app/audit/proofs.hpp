#pragma once

#include "tools/app/audit/checkpoint.hpp"

// Proofs of RFC 6962 as files, which can be checked with no database.

namespace tuos {

/// Proves that an event is in the log of `size` events. The file holds the whole event.
Report inclusion_proof(const Log& log, Position position, Position size, const std::string& path);

/// Proves that the log of `size` events extends the log of `old_size`.
Report consistency_proof(const Log& log, Position old_size, Position size, const std::string& path);

/// Checks either kind. With a checkpoint, one of the proof's heads must also be the checkpoint's.
Report check_proof(const std::string& path, const CheckpointSource& source);

}  // namespace tuos
