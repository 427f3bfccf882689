#include "tools/app/import/file_reading.hpp"

#include <atomic>
#include <filesystem>
#include <set>

#include "domain/platform/threads.hpp"
#include "tools/io/readers/table_reader.hpp"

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
      receipt.warnings.emplace_back(printable(path.string()) + " is skipped, as it is not CSV, XLSX or zip");
    }
  }
}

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

}  // namespace

ParsedFiles read_files(const ImportRequest& request, unsigned threads, Spool& spool, Report& receipt) {
  const std::vector<std::string> paths = list_files(request.paths, receipt);
  std::vector<std::pair<std::size_t, std::size_t>> by_size;
  std::size_t total = 0;
  for (const std::string& path : paths) {
    by_size.emplace_back(fs::is_regular_file(path) ? fs::file_size(path) : 0, by_size.size());
    total += by_size.back().first;
  }
  // The small files first: a register is slow for its size, and at the end it would keep the other threads waiting.
  std::ranges::sort(by_size);
  std::atomic<std::size_t> done = 0;
  const auto progress = [&](std::size_t bytes) {
    if (request.progress) request.progress("Reading", done += bytes, total);
  };
  std::vector<ParsedFiles> parsed(paths.size());
  const auto parse_next = [&](std::size_t turn) {
    const std::size_t i = by_size[turn].second;
    parsed[i] = parse_file(paths[i], request.options, spool, progress);
  };
  in_order(paths.size(), threads, parse_next, nullptr);
  ParsedFiles files;
  for (ParsedFiles& some : parsed) std::ranges::move(some, std::back_inserter(files));
  return files;
}

}  // namespace tuos
