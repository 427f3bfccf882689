#pragma once

#include "events/embedded_file.hpp"
#include "events/log.hpp"

namespace tuos {

/// The files of tools/defaults/.
std::vector<EmbeddedFile> default_files();

/// Loads the default holidays into an empty log, and the default of every parameter that the log does not set at all.
/// So a release that adds a parameter brings its value, and nothing that a user set or withdrew comes back.
void load_missing_defaults(const Log& log, Moment at);

}  // namespace tuos
