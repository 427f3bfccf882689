#pragma once

#include <cstdint>
#include <memory>
#include <string>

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
  LogWriter(const Log& log, Stamp stamp);

  /// The head before this batch.
  const Head& base() const { return base_; }
  Head head() const { return {static_cast<Position>(frontier_.size()), frontier_.root()}; }

  enum class Outcome : std::uint8_t { added, repeated };
  /// Fills in the event's position and stamp. If its key is in the log already, the event is a repeat when it says
  /// the same, and is refused when it does not.
  Outcome append(Event& event);
  /// Appends an event of another copy of the log exactly as it is. Its position must be the next.
  void restore(const Event& event);

  /// The transaction's connection, on which everything appended so far is visible.
  Connection& connection();
  /// From here on `discard` can be used.
  void mark();
  /// Takes back all that was appended, and keeps the lock. Needs a mark made before any of it.
  void discard();
  /// If the connection is lost meanwhile, it asks again whether the batch is there, and throws unless it is.
  /// The connection cannot be used afterwards.
  void commit();

 private:
  bool repeats_earlier(const Event& event);

  void begin_copy();
  bool has_landed() const;

  const Log& log_;
  std::shared_ptr<Connection> connection_;
  std::optional<Log::Loan> loan_;
  Stamp stamp_;
  Moment recorded_time_;
  Frontier frontier_;
  Head base_;
  bool copying_ = false;
  std::size_t rows_in_statement_ = 0;
  std::string pending_;  ///< Rows not yet sent: at most one, unless it is copying.
};

/// The real time, from this machine's clock. It stamps events and stands in for a missing --at, and does nothing else.
Moment clock_now();

}  // namespace tuos
