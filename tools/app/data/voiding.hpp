#pragma once

#include <optional>
#include <vector>

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Names events one by one, runs by their names, or events by their batch, their file, or both.
struct VoidingRequest {
  std::vector<Position> events;
  std::vector<RunId> runs;
  std::optional<Position> batch;
  std::string file;
  std::string reason;
};

/// Takes facts or acts out of force, all or none, as if they had never been entered. They stay in the log, and what was
/// decided on them still replays. It refuses while a later act is built on one, and cautions of money that has already
/// moved and of notices that lose their grounds.
Report void_events(const Session& session, const VoidingRequest& request);

}  // namespace tuos
