#pragma once

#include <atomic>
#include <mutex>

#include "events/log.hpp"
#include "projections/log_view.hpp"

namespace tuos {

/// What a batch has added that the snapshot lacks.
struct Backlog {
  std::size_t records = 0;
  std::size_t statements = 0;
  Moment reaches_back = never;  ///< The earliest time at which it may change the ledger.

  void note(const Event& event);
};

/// Gives views that begin from earlier work: the last one that it gave, or else the snapshot in the store.
/// They answer exactly as one from the events alone. Threads may share it.
class SnapshotStore {
 public:
  /// The snapshot is renewed once `threshold` records have gathered. With zero, nothing is kept or used.
  SnapshotStore(const Log& log, std::size_t threshold, unsigned threads)
      : log_(log), threshold_(threshold), threads_(threads) {}

  LogView view(Position position);

  /// After a commit. It never fails: at worst the next command is slower.
  void renew_if_due(const LogView& before, const Backlog& backlog, Position head, Moment now);
  /// From the events alone.
  void rebuild(Moment now);

  /// How the snapshot, and any copy of it in memory, differ from what the events give; empty if they do not. It drops
  /// all that is in memory. Needs a view from the events alone.
  std::vector<std::string> check(const LogView& now);
  /// How many there have been. What was worked out from a view before the last is not to be used again.
  std::uint64_t checks() const { return checks_; }

 private:
  /// A view, and the leaf at its position, by which another history is told from its own.
  struct Warm {
    LogView view;
    Hash leaf;
    std::shared_ptr<const Snapshot> snapshot;  ///< What it began from, or null.
  };

  bool is_worth_keeping(const LogView& view, const Backlog& backlog) const;
  void keep(const LogView& view, Moment now);

  const Log& log_;
  std::size_t threshold_;
  unsigned threads_;
  std::mutex mutex_;
  std::optional<Warm> warm_;  ///< Guarded by `mutex_`.
  std::atomic<std::uint64_t> checks_ = 0;
};

}  // namespace tuos
