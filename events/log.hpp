#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <vector>

#include "events/event_rows.hpp"
#include "events/event_source.hpp"
#include "events/merkle.hpp"

namespace tuos {

/// The log's size and the root of its tree.
struct Head {
  Position position = 0;
  Hash root;

  bool operator==(const Head&) const = default;
};

/// Reads the log in PostgreSQL, from any number of threads.
///
/// Writers commit in order of position and nothing changes afterwards. So whatever is read up to a position that was
/// once the head is complete and stays the same, on any connection, with no transaction or lock.
class Log : public EventSource {
 public:
  explicit Log(std::string target) : target_(std::move(target)) {}

  /// A connection of its own for as long as the pointer is held. One left inside a transaction is closed, not reused.
  std::shared_ptr<Connection> connect() const;

  Position size() const;
  Head head(Position position) const;
  SubtreeHashes subtrees() const;
  /// The leaf hashes up to a position, as stored.
  WholeTree whole_tree(Position up_to) const;

  std::vector<Period> periods(Position up_to) const override;

  std::vector<Event> read(const Selection& selection) const override;
  /// Refuses a position that the log does not have.
  Event at(Position position) const;
  /// Like `read`, but one event at a time, and at most `limit` of them.
  void scan(const Selection& selection, const std::function<void(Event&)>& visit,
            std::optional<std::int64_t> limit = {}) const;
  /// Every row as it is stored, in order of position, with nothing checked.
  void scan_stored(Position up_to, const std::function<void(StoredEvent&)>& visit) const;

 private:
  void stream(const Selection& selection, const std::string& tail, const std::function<void(Event&)>& visit) const;

  std::string target_;
  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<Connection>> spare_;
};

Position log_size(Connection& connection);
Frontier read_frontier(Connection& connection, Position position);

}  // namespace tuos
