#pragma once

#include "events/log.hpp"
#include "events/postgres/connection.hpp"

namespace tuos {

constexpr const char* turn_lock = "LOCK TABLE tuos.turn IN SHARE UPDATE EXCLUSIVE MODE";
/// Its first number spells "tuos".
constexpr const char* advisory_turn_lock = "SELECT pg_advisory_xact_lock(1953853299, 1)";

/// Begins a transaction and waits for the writer's lock, which it then holds until it ends.
void begin_as_only_writer(Connection& connection, const LockWait& lock_wait);

/// The same with either lock, for a schema that may lack the table. Returns false, and begins nothing, if it times out.
bool begin_with_lock(Connection& connection, const char* lock, std::chrono::milliseconds time);

/// Waits until a pooler can serve `reader` too. A writer that holds its only connection would wait for itself.
void require_further_connection(Connection& reader, const LockWait& lock_wait);

/// Commits, and throws Unconfirmed if a synchronous standby has not confirmed that in time. It waits for the standby
/// even if nothing was written, since what the transaction saw may be a commit whose own wait was cut short.
void commit_durably(Connection& connection, const LockWait& lock_wait, bool has_written = false);

/// The other sessions that hold the writer's lock, or that use a table of `schema`, in words; or nothing.
std::string turn_holders(Connection& connection, bool or_advisory = false);
std::string users_of(Connection& connection, const std::string& schema);

constexpr std::string_view lock_not_available = "55P03";

}  // namespace tuos
