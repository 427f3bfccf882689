#pragma once

#include <optional>

#include "tools/database/session.hpp"
#include "tools/documents/report.hpp"

namespace tuos {

/// Recomputes one run and its payouts, or all runs, payouts and notices, from events alone, each at its own position,
/// and compares them with what was issued and with the stored projections. Writes nothing. Exit status 3 if anything
/// differs.
Report replay_runs(const Session& session, const std::optional<RunId>& only);

/// Drops the projections and makes them again from the log.
Report rebuild_projections(const Session& session);

}  // namespace tuos
