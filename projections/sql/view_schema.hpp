#pragma once

#include "events/postgres/connection.hpp"

namespace tuos {

/// Makes the schema tuos_views as the script says, within a transaction. It changes only the tables and views that are
/// missing or misshapen, so readers do not hold it up, and what others have built on the rest survives. It refuses if
/// one that it must replace is in use or has something built on it.
void mend_view_schema(Connection& transaction, const std::string& script);

}  // namespace tuos
