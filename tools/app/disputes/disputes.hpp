#pragma once

#include "events/mail_events.hpp"
#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Refuses an id that was never opened.
const Dispute& find_dispute(const LogView& view, const std::string& id);

/// Records a step at the session's time. A notice also names its period and account. Repeating the latest step, or the
/// notice, word for word records nothing. The files are kept in the log with the step.
Report take_dispute_step(const Session& session, DisputeStep step, const std::vector<Attachment>& files = {});

Report list_disputes(const LogView& view);
/// Its steps, its deadlines and its files.
Report show_dispute(const LogView& view, const std::string& id);

/// The files of its steps that are in force, each with the position of its event.
std::vector<Recorded<AttachedFile>> attachments_to(const LogView& view, const Dispute& dispute);

/// The time for a member's notice of error in a run, from the day on which its statement reached it.
Window notice_window_of(const LogView& view, const RunHeader& header, const std::string& member);

}  // namespace tuos
