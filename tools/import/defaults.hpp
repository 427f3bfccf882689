#pragma once

#include "events/embedded_file.hpp"
#include "tools/database/session.hpp"

namespace tuos {

/// The files of tools/defaults/.
std::vector<EmbeddedFile> default_files();

/// Opens the database. To write, it first loads the default holidays into an empty log, and the default of every
/// parameter that the log does not set at all. So a release that adds a parameter brings its value, and nothing that a
/// user set or withdrew comes back.
Session open_with_defaults(Settings settings, Access access);

}  // namespace tuos
