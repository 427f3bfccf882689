#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <set>
#include <thread>
#include <vector>

#include "events/event_rows.hpp"
#include "events/event_source.hpp"
#include "events/merkle.hpp"
#include "events/writers_turn.hpp"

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
/// once the head is complete and stays the same, on any connection, with no transaction or lock. A
/// connection to a standby that has not yet reached such a position is refused.
class Log : public EventSource {
 public:
  explicit Log(std::string target, Server server = Server::any) : target_(std::move(target)), server_(server) {}

  /// A connection of its own for as long as the pointer is held. One left inside a transaction is closed, not reused.
  std::shared_ptr<Connection> connect() const;

  /// Takes a connection to the same target into its pool.
  void adopt(Connection connection);

  /// While it lives, this thread's `read`s up to a position use a writer's connection, which saves opening another.
  class Loan {
   public:
    Loan(const Log& log, Connection& connection, Position up_to);
    Loan(const Loan&) = delete;
    Loan& operator=(const Loan&) = delete;
    /// On another thread, it waits for a read that is under way.
    ~Loan();

    bool is_to_this_thread() const { return thread_ == std::this_thread::get_id(); }

   private:
    const Log& log_;
    std::thread::id thread_ = std::this_thread::get_id();
    std::recursive_mutex in_use_;
  };

  /// The lent connection if that will do, or else one of its own.
  std::shared_ptr<Connection> connect_to_read(Position up_to) const;

  /// A new connection, outside the pool.
  Connection reconnect() const { return Connection(target_, server_); }

  Position size() const;
  Head head(Position position) const;
  struct Stretch {
    Hash first_leaf;  ///< As stored, or empty if the log lacks the event.
    Hash last_leaf;
    bool has_undated = false;  ///< After the first event and up to the last, not counting statements.
  };
  Stretch stretch(Position first, Position last) const;
  SubtreeHashes subtrees() const;
  /// The leaf hashes up to a position, as stored.
  WholeTree whole_tree(Position up_to) const;

  std::map<Date, Position> trading_days(Position up_to) const override;

  std::vector<Event> read(const Selection& selection) const override;
  /// Refuses a position that the log does not have.
  Event at(Position position) const;
  /// Like `read`, but one event at a time, and at most `limit` of them.
  void scan(const Selection& selection, const std::function<void(Event&)>& visit,
            std::optional<std::int64_t> limit = {}, bool newest_first = false) const;
  /// Every row as it is stored, in order of position, with nothing checked.
  void scan_stored(Position up_to, const std::function<void(StoredEvent&)>& visit) const;

  LockWait lock_wait;

 private:
  /// Visits the rows up to a position in order, with a short query for each range of them.
  void in_ranges(const std::string& columns, Position up_to, const std::function<void(const Rows&)>& visit) const;

  std::vector<Event> fetch(const Selection& selection) const;
  /// Needs the mutex.
  bool is_lent_for(Position up_to) const { return lent_.thread == std::this_thread::get_id() && up_to <= lent_.up_to; }

  struct Lent {
    Connection* connection = nullptr;
    std::thread::id thread;
    Position up_to = 0;
    std::recursive_mutex* in_use = nullptr;
    /// An upload asks this twice while other writers wait.
    std::optional<std::pair<Selection, std::vector<Event>>> last_lookup;
  };

  struct Pooled {
    Connection connection;
    Position reached = 0;  ///< Its server is known to have the log up to here.
  };

  std::string target_;
  Server server_;
  mutable std::atomic<Position> largest_size_ = 0;
  mutable std::mutex mutex_;
  mutable std::vector<std::shared_ptr<Pooled>> spare_;
  mutable std::multiset<std::thread::id> borrowers_;
  mutable std::condition_variable returned_;
  mutable std::chrono::nanoseconds waited_{};  ///< Since a connection was last opened for want of one.
  mutable Lent lent_;
};

Position log_size(Connection& connection);
Frontier read_frontier(Connection& connection, Position position);
/// At the end of the log, in one query.
Frontier read_last_frontier(Connection& connection);

}  // namespace tuos
