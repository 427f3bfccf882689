#pragma once

#include "events/embedded_file.hpp"
#include "events/postgres/writers_lock.hpp"

namespace tuos {

/// The files of migrations/, in order. A released file never changes: a change is a new file.
std::vector<EmbeddedFile> migration_files();

/// How many of the migrations the database has had. Refuses a schema that is newer than they are, or whose recorded
/// checksums differ from theirs. Writes nothing.
std::size_t applied_migrations(Connection& connection, const std::vector<EmbeddedFile>& migrations);

/// Applies those that are missing, all in one transaction, and returns how many that was.
std::size_t migrate(Connection& connection, const std::vector<EmbeddedFile>& migrations,
                    const LockWait& lock_wait = {});

/// Questions can be answered on a schema of this version or a later one.
constexpr std::size_t oldest_readable_schema = 1;

}  // namespace tuos
