#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "events/control_events.hpp"
#include "events/log_writer.hpp"
#include "projections/cache/snapshot_store.hpp"
#include "tools/io/cluster/private_cluster.hpp"

namespace tuos {

/// Who is at the other end, and what they have said about cautions.
struct Caller {
  bool can_be_asked = false;  ///< A person at a terminal or a page, and not a script.
  bool yes = false;           ///< To any caution.
  std::string yes_to;         ///< The digest of the cautions that were shown and accepted.
  bool will_confirm = false;  ///< It looks at a dry run, and then takes the step with that run's digest as `seen`.
  std::string seen;  ///< The step is taken only if it still does what was shown, and its cautions are accepted.
  std::string override_reason;
  std::vector<std::string> accepted;  ///< Cautions that a proposal showed, and so are not asked about again.
  std::string accepted_for;           ///< The proposal's reason for overriding them.
  std::string secret;                 ///< A token's, not yet checked.
  std::string person;                 ///< If already authenticated.
  std::function<void(const Message&)> warn;
};

/// What every command is told.
struct Settings {
  std::string database;  ///< A URL, a connection string or a folder.
  Moment at;
  std::optional<Position> as_of;
  unsigned threads = 1;
  std::string actor;  ///< In the caller's own word.
  Caller caller;
  int wait_seconds = LockWait{}.seconds;  ///< For the writer's turn.
  std::size_t keep_after = 2000;  ///< How many records may gather before the snapshot is renewed; zero keeps none.
  bool actor_is_given = false;
  Request request;
  bool dry_run = false;
  std::optional<Position> carrying_out;  ///< The proposal that the step must answer to.
  std::shared_ptr<Message> landed;       ///< If it is set, it is told what a step has recorded.
};

enum class Access : std::uint8_t {
  inspect,  ///< Asks nothing of the schema, and writes nothing.
  read,     ///< Writes nothing, so a read-only role or a standby will do.
  write,    ///< Migrates an existing database if need be.
  create,   ///< Also makes the database if there is none.
  bare,     ///< Makes the schema but loads no defaults, so that another log can be restored into it.
};

/// Whether the text is a PostgreSQL URL or a libpq connection string, and so not the folder of a private cluster.
bool is_connection_string(const std::string& text);

/// An open store. Copies share it, and may be used on other threads with settings of their own.
class Session {
 public:
  /// On the database that the settings name.
  Session(const Settings& given, Access access);
  /// On a store that is ready, such as a `MemoryLog`.
  Session(Settings given, std::shared_ptr<const Log> log);

  const Log& log() const { return *log_; }
  /// The position that questions are answered at: `as_of`, or the head.
  Position position() const;
  LogView view() const { return view_at(position()); }
  LogView view_at(Position position) const { return snapshots_->view(position); }
  /// The same with nothing taken from the snapshot.
  LogView from_events_alone(Position position) const { return {*log_, position, settings.threads}; }
  SnapshotStore& snapshots() const { return *snapshots_; }
  Stamp stamp(const std::string& reason) const { return {settings.at, settings.actor, reason}; }

  Settings settings;

 private:
  std::shared_ptr<const Log> log_;
  std::shared_ptr<SnapshotStore> snapshots_;
};

}  // namespace tuos
