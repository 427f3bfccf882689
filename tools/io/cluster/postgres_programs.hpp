#pragma once

#include <string>

namespace tuos {

/// The path of one of PostgreSQL's programs. It is taken from TUOS_PG_BIN, unless that is not set or has another
/// version than the one given. Otherwise it is from Debian's folder for that version (the newest if none is given), or
/// from PATH.
std::string postgres_program(const std::string& name, const std::string& version = "");

/// The server that can run the private cluster in this folder.
std::string postgres_for_cluster(const std::string& folder);

}  // namespace tuos
