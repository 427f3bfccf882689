#pragma once

#include <string>
#include <vector>

#include "events/publication_events.hpp"
#include "projections/log_view.hpp"

namespace tuos {

/// A version as it was recorded.
struct RecordedVersion : PublishedVersion {
  Position event = 0;
  Moment at;
  std::string reason;
};

/// In the order of the log.
std::vector<RecordedVersion> publications_in(const LogView& view);

/// Whether Tuos worked out any run that is in force, as it does in no member's own log.
bool has_computed_run(const LogView& view);

/// The latest run of a cycle that Tuos worked out, or null. A period is published as of that.
const RunOrder* run_to_publish(const LogView& view, Cycle cycle);
/// The names of those of both markets.
std::vector<std::string> runs_to_publish(const LogView& view, Period period);

}  // namespace tuos
