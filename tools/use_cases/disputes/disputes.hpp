#pragma once

#include "tools/database/session.hpp"
#include "tools/documents/report.hpp"

namespace tuos {

/// Refuses an id that was never opened.
const Dispute& find_dispute(const Snapshot& snapshot, const std::string& id);

/// Records a step at the session's time. A notice also names its period and account. Repeating the latest step, or the
/// notice, word for word records nothing.
Report take_dispute_step(const Session& session, DisputeStep step);

Report list_disputes(const Snapshot& snapshot);
Report show_dispute(const Snapshot& snapshot, const std::string& id);

}  // namespace tuos
