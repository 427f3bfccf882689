#pragma once

#include <string>

namespace tuos {

/// A line each for the schema that this program brings a database to, and the calculation that its new runs use.
std::string stored_versions();

}  // namespace tuos
