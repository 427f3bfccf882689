#pragma once

#include <optional>

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Gaps, deadlines, changes since billing and what to do next: for one period, or for every period that needs anything
/// done, however old, and the latest one.
Report status_report(const Session& session, std::optional<Period> only);

}  // namespace tuos
