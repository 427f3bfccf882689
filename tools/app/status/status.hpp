#pragma once

#include <optional>

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Gaps, deadlines, changes since billing and what to do next: for one period, or for every period that needs anything
/// done, however old, and the latest one.
Report status_report(const Session& session, std::optional<Period> only);

/// The notices of error that await a decision, and the items of the status that ask for something. The column `action`
/// holds the advice that answers each, if any does.
Report what_needs_doing(const Session& session);

}  // namespace tuos
