#pragma once

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Checks the server's settings, roles and standbys, and our schema. It writes nothing, and exits with 3 on a fault.
Report examine_server(const Session& session);

}  // namespace tuos
