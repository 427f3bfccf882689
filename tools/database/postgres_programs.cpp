#include "tools/database/postgres_programs.hpp"

#include <cstdlib>
#include <sstream>
#include <vector>

#include "domain/errors.hpp"
#include "tools/system/files.hpp"

namespace tuos {

std::string postgres_program(const std::string& name, const std::string& version) {
  std::vector<std::string> folders;
  if (const char* chosen = std::getenv("TUOS_PG_BIN")) folders.emplace_back(chosen);
  for (int major = 40; major >= 13; --major) {
    if (version.empty() || version == std::to_string(major))
      folders.push_back(fmt::format("/usr/lib/postgresql/{}/bin", major));
  }
  const char* search_path = std::getenv("PATH");
  std::istringstream searched(search_path != nullptr ? search_path : "");
  for (std::string folder; std::getline(searched, folder, ':');) folders.push_back(folder);
  for (const std::string& folder : folders) {
    if (folder.starts_with('/') && path_exists(folder + "/" + name)) return folder + "/" + name;
  }
  throw Unavailable(
      "cannot find PostgreSQL{}'s {}. Install the postgresql package, set TUOS_PG_BIN to its folder, or "
      "give a server's URL with --db.",
      version.empty() ? "" : " " + version, name);
}

}  // namespace tuos
