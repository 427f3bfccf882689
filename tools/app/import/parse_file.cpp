#include "tools/app/import/parse_file.hpp"

#include <fcntl.h>

#include <atomic>
#include <filesystem>
#include <set>

#include "domain/platform/threads.hpp"
#include "domain/text.hpp"
#include "tools/app/import/bank_statements.hpp"
#include "tools/app/import/parse_table.hpp"
#include "tools/io/documents/publication_folder.hpp"
#include "tools/io/readers/table_reader.hpp"

namespace tuos {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_proposed = 16 * mebibyte;

ParsedFiles refused_file(const std::string& path, const PastLimit& limit, Spool& spool) {
  ParsedFiles files;
  Problem problem{path, 0, "", limit.cause};
  problem.is_of_size = true;
  files.emplace_back(std::make_unique<ParsedFile>(spool))->problems.add(problem);
  return files;
}

ParsedFiles parse_file(const std::string& path, const ReadOptions& options, Spool& spool,
                       const std::function<void(std::size_t)>& progress) {
  File file(path, O_RDONLY);
  try {
    if (fs::is_regular_file(path)) require_file_size(fs::file_size(path), options.limits);
  } catch (const PastLimit& limit) {
    return refused_file(path, limit, spool);
  }
  const auto counted_bytes = [&](char* buffer, std::size_t size) {
    const std::size_t got = file.read(buffer, size);
    progress(got);
    return got;
  };
  return parse_stream(counted_bytes, path, options, spool);
}

/// What some paths hold.
struct Listed {
  void add_folder(const fs::path& folder, Report& receipt) {
    if (!visited.insert(fs::canonical(folder)).second) return;
    if (is_version_folder(folder)) return versions.push_back(folder);
    const bool is_published = is_publication_folder(folder);
    for (const fs::path& path : std::set<fs::path>(fs::directory_iterator(folder), {})) {
      const std::string name = path.filename().string();
      if (is_hidden(name) || (is_published && is_front_matter(name))) continue;
      if (fs::is_directory(path)) {
        add_folder(path, receipt);
      } else if (looks_like_input(path.string())) {
        paths.insert(path.string());
      } else {
        receipt.warnings.emplace_back(printable(path.string()) + " is skipped, as it is not CSV, XLSX or zip");
      }
    }
  }

  std::set<std::string> paths;
  std::vector<std::string> versions;  ///< The folders of a publication's.
  std::set<fs::path> visited;
};

struct ListedFile {
  std::string path;
  bool is_published = false;
};

std::vector<ListedFile> list_files(const std::vector<std::string>& named, Report& receipt) {
  Listed listed;
  std::set<std::string>& paths = listed.paths;
  for (const std::string& path : named) {
    try {
      if (!fs::exists(path)) throw Refusal("{} does not exist; nothing was imported", printable(path));
      if (fs::is_directory(path)) {
        listed.add_folder(path, receipt);
      } else {
        paths.insert(path);
      }
    } catch (const fs::filesystem_error& failure) {
      throw Refusal("cannot read {}: {}", printable(failure.path1().string()), failure.code().message());
    }
  }
  const PublishedInputs published = published_inputs(listed.versions);
  receipt.warn(published.notes);
  const std::set<std::string> ours(published.paths.begin(), published.paths.end());
  paths.insert(ours.begin(), ours.end());
  if (paths.empty()) throw Refusal("there is no CSV, XLSX or zip file in {}", printable(joined(named)));
  std::vector<ListedFile> files;
  for (const std::string& path : paths) files.push_back({path, ours.contains(path)});
  return files;
}

}  // namespace

ParsedFiles parse_stream(const ByteStream& stream, const std::string& path, const ReadOptions& options, Spool& spool) {
  ParsedFiles files;
  std::size_t facts_left = options.limits.facts;
  const auto add_file = [&](const std::string& within) -> ParsedFile& {
    ParsedFile& file = *files.emplace_back(std::make_unique<ParsedFile>(spool));
    file.path = path + within;
    file.source.name = printable(path.substr(path.rfind('/') + 1)) + within;
    file.facts_left = &facts_left;
    file.options = options;
    return file;
  };
  const auto file_at = [&](const std::string& within) -> ParsedFile& {
    return !files.empty() && files.back()->path == path + within ? *files.back() : add_file(within);
  };
  const TableVisitor visitor{
      .read = [&](const std::string& within, CsvReader& csv) { parse_table(csv, options, add_file(within)); },
      .warn = [&](const std::string& within, const std::string& text) { file_at(within).warnings.emplace_back(text); },
      .fail =
          [&](const std::string& within, const Unreadable& fault) {
            ParsedFile& file = file_at(within);
            file.problems.add(fault.in(file.path));
            file.rows.finish();
          },
      .take_text =
          [&](const std::string& within, std::string_view start, const ByteStream& text) {
            return take_bank_text(start, text, [&]() -> ParsedFile& { return add_file(within); });
          }};
  Sha256 hasher;
  const auto hashed = [&](char* buffer, std::size_t size) {
    const std::size_t got = stream(buffer, size);
    hasher.add({buffer, got});
    return got;
  };
  try {
    for_each_table(hashed, options, visitor);
  } catch (const PastLimit& limit) {
    return refused_file(path, limit, spool);
  }
  const Hash hash = hasher.finish();
  for (const auto& parsed : files) {
    parsed->source.sha256 = hash;
    parsed->facts_left = nullptr;
  }
  return files;
}

std::vector<Attachment> attachments_of(const ImportRequest& request) {
  if (!request.attachments.empty()) return request.attachments;
  Report unused;
  std::vector<Attachment> files;
  std::size_t total = 0;
  for (const auto& [path, is_published] : list_files(request.paths, unused)) {
    if (!fs::is_regular_file(path)) return {};
    total += fs::file_size(path);
    if (total > most_proposed) return {};
    files.push_back({path, read_file(path)});
  }
  return files;
}

std::vector<Attachment> attachments_of(const Upload& upload) {
  std::vector<Attachment> files;
  if (upload.bytes() > most_proposed) return files;
  for (const SentFile& each : upload.files) files.push_back({each.name, std::string(each.bytes)});
  return files;
}

ParsedFiles read_files(const ImportRequest& request, unsigned threads, Spool& spool, Report& receipt) {
  ParsedFiles files;
  for (const Attachment& each : request.attachments)
    std::ranges::move(parse_stream(stream_of(each.bytes), each.name, request.options, spool),
                      std::back_inserter(files));
  if (!request.attachments.empty()) return files;
  const std::vector<ListedFile> paths = list_files(request.paths, receipt);
  std::vector<std::pair<std::size_t, std::size_t>> by_size;
  std::size_t total = 0;
  for (const auto& [path, is_published] : paths) {
    by_size.emplace_back(fs::is_regular_file(path) ? fs::file_size(path) : 0, by_size.size());
    total += by_size.back().first;
  }
  // What comes last keeps the other threads waiting. So the small files go first, since a register is slow for its
  // size, and then the others from the largest down.
  std::ranges::sort(by_size);
  std::ranges::reverse(std::ranges::lower_bound(by_size, 16 * mebibyte, {}, &decltype(by_size)::value_type::first),
                       by_size.end());
  std::atomic<std::size_t> done = 0;
  const auto progress = [&](std::size_t bytes) {
    if (request.progress) request.progress("Reading", done += bytes, total);
  };
  std::vector<ParsedFiles> parsed(paths.size());
  // What the user says of its own files' spelling does not hold for a publication's.
  const ReadOptions as_published{.limits = request.options.limits, .is_our_own = true};
  const auto parse_next = [&](std::size_t turn) {
    const std::size_t i = by_size[turn].second;
    parsed[i] = parse_file(paths[i].path, paths[i].is_published ? as_published : request.options, spool, progress);
  };
  in_order(paths.size(), threads, parse_next, nullptr);
  for (ParsedFiles& some : parsed) std::ranges::move(some, std::back_inserter(files));
  return files;
}

}  // namespace tuos
