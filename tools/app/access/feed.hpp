#pragma once

#include "events/json.hpp"
#include "events/log.hpp"
#include "tools/app/access/viewer.hpp"

namespace tuos {

struct FeedRequest {
  Position after = 0;
  std::vector<std::string> types;  ///< Empty for all.
  std::size_t limit = 100;
  bool with_values = false;
};

struct FeedPage {
  std::vector<Json> events;
  Position read_to = 0;  ///< Every event up to here that the viewer may see has now been given.
};

/// The next events that a viewer may see, up to `end`. A page may be short, or empty, while there is more to read.
/// Positions are committed in order, so one who goes on from `read_to` misses nothing and gets nothing twice.
FeedPage read_feed(const Log& log, Position end, const Viewer& viewer, const FeedRequest& request);

}  // namespace tuos
