#pragma once

#include <optional>

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Records the decision not to issue a member's due notices of one kind, or only those for a run's debts. A repeat
/// records nothing.
Report forgo_notices(const Session& session, const std::string& member, NoticeKind kind,
                     const std::optional<RunId>& run, const std::string& reason);

/// Those decisions, for one member or for all, and whether each still keeps a notice from being due.
Report list_forbearances(const LogView& view, const std::string& member, Moment at);

}  // namespace tuos
