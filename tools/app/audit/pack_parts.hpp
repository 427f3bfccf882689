#pragma once

#include <mutex>

#include "events/log.hpp"
#include "events/merkle.hpp"
#include "tools/app/audit/checkpoint.hpp"
#include "tools/io/system/zip_writer.hpp"

// What the packs of a run and of a year have in common.
namespace tuos {

/// Passes reads through and keeps what they return, so that a pack holds whatever the computation needed.
class RecordingSource : public EventSource {
 public:
  explicit RecordingSource(const EventSource& source) : source_(source) {}

  std::vector<Event> read(const Selection& selection) const override {
    std::vector<Event> found = source_.read(selection);
    const std::lock_guard lock(mutex_);
    for (const Event& event : found) events.try_emplace(event.position, event);
    return found;
  }

  mutable std::map<Position, Event> events;  ///< Guarded by `mutex_` while reads are under way.

 private:
  const EventSource& source_;
  mutable std::mutex mutex_;
};

/// Adds the events, each with its proof in a log of that size.
void add_events(const std::map<Position, Event>& events, Position size, const WholeTree& tree, const AddMember& add);

/// By name. It has a manifest.
ByName<std::string> unpack(const std::string& path);

/// Takes the events out of the members. Throws Discrepancy if a proof does not hold.
std::vector<Event> proven_events(ByName<std::string>& members, const Head& head);

/// Throws Discrepancy unless the log extends the checkpoint, if there is one.
void require_extended(const Log& log, const std::optional<Checkpoint>& checkpoint);

}  // namespace tuos
