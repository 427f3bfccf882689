#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <unordered_set>

#include "events/log.hpp"

namespace tuos {

/// What all events of one batch share.
struct Stamp {
  Moment business_time;
  std::string actor;
  std::string reason;
};

/// Appends one batch of events, all or nothing.
///
/// From construction until commit or destruction it is the log's only writer; others wait. So what is decided on the
/// log up to `base()` still holds when the batch lands. Once `commit` returns, the batch survives a crash. If it is
/// never called, nothing was written and no position was used.
class LogWriter {
 public:
  LogWriter(const Log& log, Stamp stamp) : LogWriter(log.take_turn(), std::move(stamp)) {}
  LogWriter(std::unique_ptr<WritersTurn> turn, Stamp stamp);

  /// The head before this batch.
  const Head& base() const { return base_; }
  Head head() const { return {static_cast<Position>(frontier_.size()), frontier_.root()}; }

  enum class Outcome : std::uint8_t { added, repeated };
  /// Fills in the event's position and stamp. If its key is in the log already, the event is a repeat when it says
  /// the same, and is refused when it does not.
  Outcome append(Event& event, std::optional<Moment> dated = {});
  Outcome append(Event&& event) { return append(event); }
  /// Saves `append` from asking the store about a key that the log lacks.
  void note_unused(std::string key) { unused_keys_.insert(std::move(key)); }

  /// Appends an event of another copy of the log exactly as it is. Its position must be the next.
  void restore(const Event& event);

  /// From here on `discard` can be used.
  void mark() { turn_->mark(); }
  /// Takes back all that was appended, and keeps the lock. Needs a mark made before any of it.
  void discard();
  /// Throws unless the batch is there. Afterwards only `base` and `head` can be used.
  void commit();

 private:
  bool repeats_earlier(const Event& event);

  Stamp stamp_;
  std::unique_ptr<WritersTurn> turn_;
  Moment recorded_time_;
  Frontier frontier_;
  Head base_;
  std::unordered_set<std::string> unused_keys_;
};

/// The real time, from this machine's clock. It stamps events and stands in for a missing --at, and does nothing else.
Moment clock_now();

}  // namespace tuos
