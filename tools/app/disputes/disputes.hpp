#pragma once

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Refuses an id that was never opened.
const Dispute& find_dispute(const LogView& view, const std::string& id);

/// Records a step at the session's time. A notice also names its period and account. Repeating the latest step, or the
/// notice, word for word records nothing.
Report take_dispute_step(const Session& session, DisputeStep step);

Report list_disputes(const LogView& view);
Report show_dispute(const LogView& view, const std::string& id);

}  // namespace tuos
