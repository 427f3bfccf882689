#pragma once

#include "tools/database/session.hpp"
#include "tools/documents/report.hpp"

namespace tuos {

// What the use cases that append have in common.

/// A report of one row that says what was recorded, or that it had been already.
Report recorded(LogWriter::Outcome outcome, const Transaction& transaction, const std::string& what);

/// Refuses a name that is neither a member's nor the operator's.
void require_member(const Snapshot& snapshot, const std::string& member);

}  // namespace tuos
