#pragma once

#include "events/embedded_file.hpp"
#include "tools/app/gate/session.hpp"

namespace tuos {

/// The files of tools/app/defaults/.
std::vector<EmbeddedFile> default_files();

/// Loads the default holidays into an empty log, and the default of every parameter that the log does not set at all.
/// So a release that adds a parameter brings its value, and nothing that a user set or withdrew comes back.
void load_missing_defaults(const Session& session);

/// Opens the database, and does that first if it is to be written.
Session open_with_defaults(const Settings& settings, Access access);

}  // namespace tuos
