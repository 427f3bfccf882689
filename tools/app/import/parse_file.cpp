#include "tools/app/import/parse_file.hpp"

#include <fcntl.h>

#include <filesystem>

#include "domain/text.hpp"
#include "tools/app/import/parse_table.hpp"
#include "tools/io/readers/table_reader.hpp"

namespace tuos {
namespace {

ParsedFiles refused_file(const std::string& path, const PastLimit& limit, Spool& spool) {
  ParsedFiles files;
  files.emplace_back(std::make_unique<ParsedFile>(spool))->problems.add({path, 0, "", limit.cause});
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

ParsedFiles parse_file(const std::string& path, const ReadOptions& options, Spool& spool,
                       const std::function<void(std::size_t)>& progress) {
  File file(path, O_RDONLY);
  try {
    if (std::filesystem::is_regular_file(path)) require_file_size(std::filesystem::file_size(path), options.limits);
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

}  // namespace tuos
