#pragma once

#include <string>
#include <vector>

#include "events/event.hpp"
#include "tools/io/readers/limits.hpp"

namespace tuos {

/// What importing files with these contents would append to a log that is held in memory. It refuses what an import
/// would, and passes over cautions.
std::vector<Event> imported_in_memory(const std::vector<std::string>& contents, const std::vector<Event>& log,
                                      Moment at, const Limits& limits = {});

}  // namespace tuos
