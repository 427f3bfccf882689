#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "events/log.hpp"
#include "projections/snapshot.hpp"
#include "projections/views.hpp"
#include "tools/database/private_cluster.hpp"

namespace tuos {

/// What every command is told.
struct Settings {
  std::string database;  ///< A URL, a connection string or a folder.
  Moment at;
  std::optional<Position> as_of;
  unsigned threads = 1;
  std::string actor;
};

enum class Access : std::uint8_t {
  read,    ///< Writes nothing, so a read-only role or a standby will do.
  write,   ///< Migrates an existing database if need be.
  create,  ///< Also makes the database if there is none.
  bare,    ///< Makes the schema but loads no defaults, so that another log can be restored into it.
};

/// An open database. Copies share its connections, and may be used on other threads with settings of their own.
class Session {
 public:
  Session(Settings given, Access access);

  const Log& log() const { return *log_; }
  const PrivateCluster* cluster() const { return cluster_.get(); }
  /// The position that questions are answered at: --as-of, or the head.
  Position position() const;
  Snapshot snapshot() const { return snapshot_at(position()); }
  Snapshot snapshot_at(Position position) const { return {*log_, position, settings.threads}; }
  Stamp stamp(const std::string& reason) const { return {settings.at, settings.actor, reason}; }

  Settings settings;

 private:
  std::shared_ptr<PrivateCluster> cluster_;
  std::shared_ptr<Log> log_;
};

/// A write under way. It holds the writer's lock, so `before` is the whole log until the transaction commits.
struct Writing {
  Writing(const Session& session, const std::string& reason)
      : stamp(session.stamp(reason)),
        transaction(session.log(), stamp),
        before(session.snapshot_at(transaction.base().position)) {}

  /// With the cash events and withdrawals appended so far, to check what they would lead to.
  Snapshot after() const { return before.with(transaction.projected()); }

  const Stamp stamp;
  Transaction transaction;
  const Snapshot before;
};

}  // namespace tuos
