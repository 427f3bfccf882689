#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "events/log.hpp"
#include "projections/snapshot_store.hpp"
#include "projections/views.hpp"
#include "tools/io/cluster/private_cluster.hpp"

namespace tuos {

/// Who is at the other end, and what they have said about cautions.
struct Caller {
  bool can_be_asked = false;  ///< A person at a terminal or a page, and not a script.
  bool yes = false;           ///< To any caution.
  std::string yes_to;         ///< The digest of the cautions that were shown and accepted.
  std::string override_reason;
  std::string secret;  ///< A token's, not yet checked.
  std::string person;  ///< If already authenticated.
  std::function<void(const Message&)> warn;
};

/// What every command is told.
struct Settings {
  std::string database;  ///< A URL, a connection string or a folder.
  Moment at;
  std::optional<Position> as_of;
  unsigned threads = 1;
  std::string actor;
  Caller caller;
  int wait_seconds = LockWait{}.seconds;  ///< For the writer's turn.
  std::size_t keep_after = 2000;  ///< How many records may gather before the kept state is renewed; zero keeps none.
};

enum class Access : std::uint8_t {
  inspect,  ///< Asks nothing of the schema, and writes nothing.
  read,     ///< Writes nothing, so a read-only role or a standby will do.
  write,    ///< Migrates an existing database if need be.
  create,   ///< Also makes the database if there is none.
  bare,     ///< Makes the schema but loads no defaults, so that another log can be restored into it.
};

/// An open database. Copies share its connections, and may be used on other threads with settings of their own.
class Session {
 public:
  /// `meanwhile` may start threads that work while the database is reached. It is not called before a private
  /// cluster has set the environment and started its processes.
  Session(Settings given, Access access, const std::function<void()>& meanwhile = nullptr);

  const Log& log() const { return *log_; }
  const PrivateCluster* cluster() const { return cluster_.get(); }
  /// The position that questions are answered at: --as-of, or the head.
  Position position() const;
  LogView view() const { return view_at(position()); }
  LogView view_at(Position position) const { return snapshots_->view(position); }
  /// The same with nothing taken from the kept state.
  LogView from_events_alone(Position position) const { return {*log_, position, settings.threads}; }
  SnapshotStore& snapshots() const { return *snapshots_; }
  Stamp stamp(const std::string& reason) const { return {settings.at, settings.actor, reason}; }

  Settings settings;

 private:
  std::shared_ptr<PrivateCluster> cluster_;
  std::shared_ptr<Log> log_;
  std::shared_ptr<SnapshotStore> snapshots_;
};

}  // namespace tuos
