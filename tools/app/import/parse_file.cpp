#include "tools/app/import/parse_file.hpp"

#include <fcntl.h>

#include <filesystem>

#include "domain/text.hpp"
#include "tools/app/import/parse_table.hpp"
#include "tools/io/readers/lone_member.hpp"
#include "tools/io/readers/workbook_reader.hpp"

namespace tuos {
namespace {

class Unpacker {
 public:
  Unpacker(const ReadOptions& options, Spool& spool) : options_(options), spool_(spool) {}

  void read(ByteStream stream, const std::string& path, const std::string& name, int depth) {
    ParsedFile& file = add_file(path, name);
    try {
      const std::string start = peek(stream, 4);
      if (start == "\xD0\xCF\x11\xE0") {
        throw Unreadable{0, "this is an .xls workbook, or one with a password; save it as plain .xlsx or as CSV"};
      }
      if (starts_like_zip(start)) {
        read_archive(stream, file, depth);
      } else {
        parse_table(std::move(stream), options_, file);
      }
    } catch (const Unreadable& fault) {
      file.problems.add({path, fault.line, "", fault.cause});
    }
  }

  ParsedFile& add_file(const std::string& path, const std::string& name) {
    ParsedFile& file = *files.emplace_back(std::make_unique<ParsedFile>(spool_));
    file.path = path;
    file.source.name = name;
    file.facts_left = &facts_left_;
    return file;
  }

  ParsedFiles files;

 private:
  void read_archive(const ByteStream& stream, ParsedFile& file, int depth) {
    const Limits& limits = options_.limits;
    if (depth == limits.nesting) throw PastLimit{fmt::format("zips are nested more than {} deep", limits.nesting)};
    const std::string zip = read_all(stream, limits.archive);
    UnpackBudget& budget = budget_ ? *budget_ : budget_.emplace(limits, zip.size());
    const auto read_member = [&](const std::string& member, ByteStream content) {
      read(std::move(content), file.path + "/" + member, file.source.name + "/" + member, depth + 1);
    };
    if (const auto lone = lone_member(zip); lone && looks_like_input(lone->name) && !is_hidden(lone->name)) {
      budget.count_member();
      budget.count_bytes(lone->content.size());
      return read_member(lone->name, stream_of(lone->content));
    }
    const std::size_t before = files.size();
    if (is_workbook(zip, budget)) {
      for_each_sheet(zip, budget, [&](const Sheet& sheet, const ByteStream& csv) { read_sheet(sheet, csv, file); });
      if (files.size() == before) throw Unreadable{0, "the workbook has no sheet that is visible and filled in"};
      return;
    }
    for_each_zip_member(zip, budget, [&](const std::string& member, ByteStream content) {
      if (is_hidden(member)) return;
      if (looks_like_input(member)) {
        read_member(member, std::move(content));
      } else {
        file.warnings.push_back(in_quotes(member) + " is skipped, as it is not CSV, XLSX or zip");
      }
    });
    if (files.size() == before) throw Unreadable{0, "the zip holds no CSV or XLSX file"};
  }

  void read_sheet(const Sheet& sheet, const ByteStream& csv, ParsedFile& workbook) {
    if (sheet.hidden) {
      workbook.warnings.push_back("the sheet " + in_quotes(sheet.name) + " is skipped, as it is hidden");
      return;
    }
    bool empty = false;
    bool filled = false;
    const auto watched = [&](char* buffer, std::size_t size) {
      const std::size_t got = csv(buffer, size);
      filled = filled || std::string_view(buffer, got).find_first_not_of('\n') != std::string_view::npos;
      empty = got == 0 && !filled;
      return got;
    };
    ParsedFile& file = add_file(workbook.path + "/" + sheet.name, workbook.source.name + "/" + sheet.name);
    parse_table(watched, options_, file, CsvReader::Origin::workbook);
    if (sheet.unconfirmed_results > 0) {
      file.warnings.push_back(
          fmt::format("the workbook asks to be recalculated on opening, so the saved results of {} may be out of date",
                      counted(sheet.unconfirmed_results, "formula")));
    }
    if (empty) files.pop_back();
  }

  const ReadOptions& options_;
  Spool& spool_;
  std::optional<UnpackBudget> budget_;
  std::size_t facts_left_ = options_.limits.facts;
};

PastLimit too_large(const Limits& limits) { return {"it is larger than the limit of " + size_text(limits.file)}; }

ParsedFiles refused_file(const std::string& path, const PastLimit& limit, Spool& spool) {
  ParsedFiles files;
  files.emplace_back(std::make_unique<ParsedFile>(spool))->problems.add({path, 0, "", limit.cause});
  return files;
}

}  // namespace

ParsedFiles parse_stream(const ByteStream& stream, const std::string& path, const ReadOptions& options, Spool& spool) {
  Sha256 hasher;
  std::size_t total = 0;
  const auto hashed = [&](char* buffer, std::size_t size) {
    const std::size_t got = stream(buffer, size);
    hasher.add({buffer, got});
    total += got;
    if (total > options.limits.file) throw too_large(options.limits);
    return got;
  };
  Unpacker unpacker(options, spool);
  try {
    unpacker.read(hashed, path, printable(path.substr(path.rfind('/') + 1)), 0);
  } catch (const PastLimit& limit) {
    return refused_file(path, limit, spool);
  }
  const Hash hash = hasher.finish();
  for (const auto& parsed : unpacker.files) {
    parsed->source.sha256 = hash;
    parsed->facts_left = nullptr;
  }
  return std::move(unpacker.files);
}

ParsedFiles parse_file(const std::string& path, const ReadOptions& options, Spool& spool,
                       const std::function<void(std::size_t)>& progress) {
  File file(path, O_RDONLY);
  if (std::filesystem::is_regular_file(path) && std::filesystem::file_size(path) > options.limits.file) {
    return refused_file(path, too_large(options.limits), spool);
  }
  const auto counted_bytes = [&](char* buffer, std::size_t size) {
    const std::size_t got = file.read(buffer, size);
    progress(got);
    return got;
  };
  return parse_stream(counted_bytes, path, options, spool);
}

bool looks_like_input(std::string_view name) {
  const std::string_view ending = name.substr(std::min(name.rfind('.'), name.size()));
  constexpr auto endings = name_list(".csv", ".tsv", ".zip", ".xlsx", ".xlsm", ".xls");
  return std::any_of(endings.begin(), endings.end(), [&](auto known) { return same_letters(ending, known); });
}

bool is_hidden(std::string_view path) {
  const std::string_view name = path.substr(path.rfind('/') + 1);
  return name.starts_with('.') || name.starts_with("~$") || path.starts_with("__MACOSX/");
}

}  // namespace tuos
