#pragma once

#include "tools/app/audit/checkpoint.hpp"
#include "tools/app/gate/session.hpp"

// An audit pack is one zip with a run, the events behind it, and their proofs. docs/audit.md says what it proves.

namespace tuos {

/// The proofs lead to the checkpoint's root if one is given, and otherwise to the root at the session's position.
Report create_pack(const Session& session, const RunId& id, const std::string& path, const CheckpointSource& source);

/// Checks every proof and recomputes the run, with no database. Throws Discrepancy if anything does not hold.
Report check_pack(const std::string& path, const CheckpointSource& source, unsigned threads);

}  // namespace tuos
