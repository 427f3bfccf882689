#pragma once

#include <mutex>

#include "events/log.hpp"
#include "events/postgres/connection.hpp"

namespace tuos {

/// The log in the table tuos.events, and the snapshot in tuos_views.kept. A connection to a standby that has not yet
/// reached a position that was seen as the head is refused.
class PostgresLog : public Log {
 public:
  explicit PostgresLog(std::string target, Server server = Server::any, LockWait wait = {})
      : lock_wait(std::move(wait)), target_(std::move(target)), server_(server) {}

  /// A connection of its own for as long as the pointer is held. One left inside a transaction is closed, not reused.
  std::shared_ptr<Connection> connect() const;
  /// A new connection, outside the pool.
  Connection reconnect() const { return Connection(target_, server_); }

  std::vector<Event> read(const Selection& selection) const override;
  std::map<Date, Position> trading_days(Position up_to) const override;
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
  std::string identity() const override;
  std::shared_ptr<void> sole_use(const std::string& task) const override;

  const LockWait lock_wait;

 private:
  struct Pooled {
    Connection connection;
    Position reached = 0;  ///< Its server is known to have the log up to here.
  };

  void scan_some(const Selection& selection, const std::function<void(Event&)>& visit, std::int64_t limit,
                 bool newest_first) const override;
  /// Visits the rows up to a position in order, with a short query for each range of them.
  void in_ranges(const std::string& columns, Position up_to, const std::function<void(const Rows&)>& visit) const;

  const std::string target_;
  const Server server_;
  mutable std::mutex mutex_;  ///< Guards all that follows.
  mutable Position largest_size_ = 0;
  mutable std::vector<std::shared_ptr<Pooled>> spare_;
};

Position log_size(Connection& connection);
Frontier read_frontier(Connection& connection, Position position);
/// At the end of the log, in one query.
Frontier read_last_frontier(Connection& connection);

}  // namespace tuos
