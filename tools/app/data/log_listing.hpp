#pragma once

#include <vector>

#include "events/log.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// The envelopes.
Table event_table(const std::vector<Event>& events);

Report log_head(const Log& log, Position position);
Report list_events(const Log& log, Selection selection, std::int64_t limit, bool newest_first = false);
Report show_event(const Log& log, Position position, Position up_to);

}  // namespace tuos
