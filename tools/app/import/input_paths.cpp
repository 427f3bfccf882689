#include "tools/app/import/input_paths.hpp"

#include <filesystem>
#include <set>

#include "tools/app/import/parse_file.hpp"

namespace tuos {
namespace {

namespace fs = std::filesystem;

void list_folder(const fs::path& folder, std::set<std::string>& paths, std::set<fs::path>& visited, Report& receipt) {
  if (!visited.insert(fs::canonical(folder)).second) return;
  for (const fs::path& path : std::set<fs::path>(fs::directory_iterator(folder), {})) {
    if (is_hidden(path.filename().string())) continue;
    if (fs::is_directory(path)) {
      list_folder(path, paths, visited, receipt);
    } else if (looks_like_input(path.string())) {
      paths.insert(path.string());
    } else {
      receipt.warnings.push_back(printable(path.string()) + " is skipped, as it is not CSV, XLSX or zip");
    }
  }
}

}  // namespace

std::vector<std::string> list_files(const std::vector<std::string>& named, Report& receipt) {
  std::set<std::string> paths;
  std::set<fs::path> visited;
  for (const std::string& path : named) {
    try {
      if (!fs::exists(path)) throw Refusal("{} does not exist; nothing was imported", printable(path));
      if (fs::is_directory(path)) {
        list_folder(path, paths, visited, receipt);
      } else {
        paths.insert(path);
      }
    } catch (const fs::filesystem_error& failure) {
      throw Refusal("cannot read {}: {}", printable(failure.path1().string()), failure.code().message());
    }
  }
  if (paths.empty()) throw Refusal("there is no CSV, XLSX or zip file in {}", printable(joined(named)));
  return {paths.begin(), paths.end()};
}

}  // namespace tuos
