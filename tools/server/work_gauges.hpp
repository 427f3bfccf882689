#pragma once

#include <mutex>

#include "tools/app/gate/session.hpp"

namespace tuos {

/// What waits for the operator, in Prometheus's text format: the worklist and the outbox.
class WorkGauges {
 public:
  /// They are worked out again only when the log has grown or the minute has changed, and by one thread at a time.
  std::string text(const Session& session, Moment at);

 private:
  std::mutex mutex_;  ///< Guards all that follows.
  std::pair<Position, std::int64_t> known_for_{-1, 0};
  std::string text_;
};

}  // namespace tuos
