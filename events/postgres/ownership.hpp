#pragma once

#include "events/postgres/connection.hpp"

namespace tuos {

/// PostgreSQL gives what is created to the login that creates it, and not to the role that it shares with others. This
/// passes all that the login owns in our schemas to the owner of the log, if it is in that role.
void hand_to_shared_role(Connection& transaction);

/// The same for a log that this transaction has just made. The shared role is then the database's owner, or else a role
/// that was allowed to create schemas there.
void hand_new_log_to_shared_role(Connection& transaction);

}  // namespace tuos
