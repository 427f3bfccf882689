#pragma once

#include <string>

namespace tuos {

/// The path of one of PostgreSQL's server programs: from TUOS_PG_BIN, else from Debian's folder for the version given
/// (the newest if none is), else from PATH.
std::string postgres_program(const std::string& name, const std::string& version = "");

}  // namespace tuos
