#pragma once

#include <optional>

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// One worker's part of a long replay: every `workers`th item, beginning with item `worker`.
struct Share {
  std::int64_t worker = 1;
  std::int64_t workers = 1;
};

/// Recomputes one run and its payouts, or all runs and acts, voided or not, from events alone, each at its own
/// position and under its own calculation, and compares them with what was issued and with the stored projections.
/// Writes nothing. Exit status 3 if anything differs.
Report replay_runs(const Session& session, const std::optional<RunId>& only, Share share = {});

/// Drops the projections and makes them again from the log.
Report rebuild_projections(const Session& session);

}  // namespace tuos
