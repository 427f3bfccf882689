#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <unordered_map>

#include "events/log.hpp"

namespace tuos {

/// A store that lasts as long as the object, for tests and for trying something out. It knows no logins.
class MemoryLog : public Log {
 public:
  explicit MemoryLog(LockWait lock_wait = {}) : lock_wait_(std::move(lock_wait)) {}

  std::vector<Event> read(const Selection& selection) const override;
  Position size() const override;
  Head head(Position position) const override;
  Stretch stretch(Position first, Position last) const override;
  SubtreeHashes subtrees() const override;
  WholeTree whole_tree(Position up_to) const override;
  void scan_stored(Position up_to, const std::function<void(StoredEvent&)>& visit) const override;
  std::unique_ptr<WritersTurn> take_turn() const override;
  std::optional<SealedSnapshot> snapshot(const std::string& build) const override;
  void replace_snapshot(const std::string& build, const SealedSnapshot& snapshot) const override;
  void drop_snapshot() const override;

 private:
  class Turn;

  void scan_some(const Selection& selection, const std::function<void(Event&)>& visit, std::int64_t limit,
                 bool newest_first) const override;
  /// Committed events never move or change, so they can be used without the lock.
  std::vector<const StoredEvent*> stored(const Selection& selection) const;

  const LockWait lock_wait_;
  mutable std::mutex mutex_;  ///< Guards all that follows.
  mutable std::condition_variable turn_ended_;
  mutable bool turn_taken_ = false;
  mutable std::deque<StoredEvent> events_;
  mutable std::unordered_map<std::string_view, const Event*> keys_;
  mutable WholeTree tree_;
  mutable std::optional<std::pair<std::string, SealedSnapshot>> snapshot_;  ///< With its build.
};

}  // namespace tuos
