#pragma once

#include <optional>
#include <vector>

#include "tools/database/session.hpp"
#include "tools/documents/report.hpp"

namespace tuos {

/// Names events one by one, or by their batch, their file, or both.
struct WithdrawalRequest {
  std::vector<Position> events;
  std::optional<Position> batch;
  std::string file;
  std::string reason;
  bool dry_run = false;
};

/// Takes imported events out of force, so that what they replaced holds again. They stay in the log, and runs already
/// issued still rest on them.
Report withdraw_events(const Session& session, const WithdrawalRequest& request);

}  // namespace tuos
