#pragma once

#include "events/log_writer.hpp"

namespace tuos::testing {

/// An event of a type that no release knows.
Event note(const std::string& subject, const std::string& key = "");

/// As a batch of its own.
LogWriter::Outcome append_alone(const Log& log, Event event);

/// Some batches of events with awkward text, and blocks small and large.
std::vector<Event> append_random_events(const Log& log);

}  // namespace tuos::testing
