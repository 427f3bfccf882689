#pragma once

#include "events/log.hpp"
#include "projections/snapshot.hpp"

// The snapshot in the store, sealed with the log's root and marked with the program's build.

namespace tuos {

struct LoadedSnapshot {
  std::string bytes;  ///< As packed. Empty if there is none that can be used, or another build of the program made it.
  std::string fault;  ///< Why it cannot be used, if it is damaged or is of another log.
};

LoadedSnapshot load_snapshot(const Log& log);
void store_snapshot(const Log& log, const Snapshot& snapshot);

/// It is stored compressed, since fetching it takes longer than unpacking it. Each is empty if it fails.
std::string compressed(std::string_view bytes);
std::string expanded(std::string_view bytes);

}  // namespace tuos
