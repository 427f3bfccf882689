#pragma once

#include "tools/app/gate/unit_of_work.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

// What the use cases that append have in common.

/// A report of one row that says what was recorded, or that it had been already.
Report recorded(LogWriter::Outcome outcome, const UnitOfWork& work, const std::string& what);

/// The same for a step that an earlier event already holds. It warns if that has another day or reason.
Report already_recorded(UnitOfWork& work, Position earlier, const std::string& what);

/// Appends an event under the next unused key of its line, so that a key whose event was withdrawn can be used again.
Event append_anew(UnitOfWork& work, Event event);

/// Appends a cash event and commits, unless the books refuse it. If an event in force has its key, it is a repeat when
/// that says the same, and is refused when it does not.
Report record_act(UnitOfWork& work, const Event& event, const std::string& what);

/// Refuses a name that is neither a member's nor the operator's.
void require_member(const LogView& view, const std::string& member);

}  // namespace tuos
