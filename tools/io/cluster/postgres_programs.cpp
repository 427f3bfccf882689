#include "tools/io/cluster/postgres_programs.hpp"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <sstream>
#include <vector>

#include "domain/errors.hpp"
#include "tools/io/system/files.hpp"
#include "tools/io/system/process.hpp"

namespace tuos {
namespace {

bool is_of_version(const std::string& program, const std::string& version) {
  if (version.empty() || program.starts_with("/usr/lib/postgresql/" + version + "/")) return true;
  const File output = scratch_file();
  if (wait_for_process(start_process(
          {.command = {program, "--version"}, .descriptors = {{STDOUT_FILENO, output.descriptor()}}})) != 0)
    return false;
  // "postgres (PostgreSQL) 15.8"
  std::string said(200, '\0');
  return pread(output.descriptor(), said.data(), said.size(), 0) > 0 && said.find(") " + version) != std::string::npos;
}

}  // namespace

std::string postgres_program(const std::string& name, const std::string& version) {
  std::vector<std::string> folders;
  if (const char* chosen = std::getenv("TUOS_PG_BIN"); chosen != nullptr && *chosen != '\0') {
    folders.push_back(std::filesystem::absolute(chosen));
    if (version.empty() && !path_exists(folders.back() + "/" + name))
      throw Unavailable("TUOS_PG_BIN names {}, which does not hold PostgreSQL's {}. Correct it, or unset it.", chosen,
                        name);
  }
  for (int major = 40; major >= 13; --major) {
    if (version.empty() || version == std::to_string(major))
      folders.push_back(fmt::format("/usr/lib/postgresql/{}/bin", major));
  }
  const char* search_path = std::getenv("PATH");
  std::istringstream searched(search_path != nullptr ? search_path : "");
  for (std::string folder; std::getline(searched, folder, ':');) folders.push_back(folder);
  for (const std::string& folder : folders) {
    if (folder.starts_with('/') && path_exists(folder + "/" + name) && is_of_version(folder + "/" + name, version))
      return folder + "/" + name;
  }
  if (!version.empty()) {
    throw Unavailable(
        "this database was made by PostgreSQL {0}, which is not installed. Its data is untouched. Install the package "
        "postgresql-{0}, or set TUOS_PG_BIN to a folder with that version's programs. To move to a newer version, then "
        "run {1} and {2}.",
        version, advice(Op::log_export, {{"out"}}), advice(Op::log_restore, {{"file"}, {"db", "NEW_FOLDER"}}));
  }
  throw Unavailable(
      "a private cluster needs PostgreSQL on this machine, and its {} was not found. Install the postgresql package, "
      "set TUOS_PG_BIN to its folder, or "
      "give a server's URL with {}.",
      name, input("db"));
}

std::string postgres_for_cluster(const std::string& folder) {
  std::string version = read_file(folder + "/data/PG_VERSION");
  version.erase(version.find_last_not_of('\n') + 1);
  return postgres_program("postgres", version);
}

}  // namespace tuos
