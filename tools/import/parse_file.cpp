#include "tools/import/parse_file.hpp"

#include <fcntl.h>

#include "domain/errors.hpp"
#include "domain/text.hpp"
#include "tools/import/header.hpp"
#include "tools/readers/zip_reader.hpp"

namespace tuos {
namespace {

constexpr int deepest_zip = 4;
constexpr std::size_t largest_zip = std::size_t{1} << 30;

/// A last row with no line end may have lost digits. If the rows before it all had the same number of decimals in
/// their last cell and this one has fewer, it has.
class CutOffWatch {
 public:
  void see(std::string_view last_cell) {
    if (seen_ == 64) return;
    uniform_ = uniform_ && (seen_ == 0 || decimals(last_cell) == decimals_);
    decimals_ = decimals(last_cell);
    ++seen_;
  }
  bool shortened(std::string_view last_cell) const { return uniform_ && seen_ >= 3 && decimals(last_cell) < decimals_; }

 private:
  static std::size_t decimals(std::string_view cell) {
    const std::size_t mark = cell.find_last_not_of("0123456789");
    return mark == std::string_view::npos || cell[mark] != '.' ? 0 : cell.size() - mark - 1;
  }

  int seen_ = 0;
  std::size_t decimals_ = 0;
  bool uniform_ = true;
};

/// What is wrong with the number of the row's cells, if anything.
std::string misfit(const CsvReader& csv, const Header& header, const CutOffWatch& watch) {
  const auto& cells = csv.cells();
  if (!csv.terminated() && (cells.size() < header.least_width || watch.shortened(cells[header.least_width - 1]))) {
    return "the file is cut off in this row";
  }
  std::size_t used = cells.size();
  while (used > header.width && cells[used - 1].empty()) --used;
  if (used >= header.least_width && used <= header.width) return "";
  return fmt::format("the row has {}, but the header has {}", counted(used, "cell"), header.width);
}

void read_rows(CsvReader& csv, const Header& header, Row& row, ParsedFile& file) {
  const FileKind& kind = *header.kind;
  const RowReader reader = kind.open(file);
  CutOffWatch watch;
  bool in_table = true;
  bool ended = false;
  long last_line = 0;
  while (csv.next()) {
    if (ended) throw Unreadable{csv.line(), "there are rows after EOF; import joined files one by one"};
    const std::string_view first = csv.cells().front();
    last_line = csv.line();
    ended = kind.published && first.size() == 3 && same_letters(first, "EOF");
    in_table = in_table && (kind.end_mark.empty() || !same_letters(first, kind.end_mark));
    if (ended || !in_table) continue;
    if (const std::string cause = misfit(csv, header, watch); !cause.empty()) {
      file.problems.add({file.path, csv.line(), "", cause});
      continue;
    }
    if (!csv.terminated()) file.warnings.emplace_back("the last row has no line end; check that the file is whole");
    watch.see(csv.cells()[header.least_width - 1]);
    row.begin();
    reader.read(row);
  }
  // The operator's own files, known by the comma that ends their header, always close with EOF.
  if (kind.published && header.ends_in_delimiter && !ended && last_line > 0) {
    throw Unreadable{last_line, "the file is cut off: it lacks its last line, EOF; fetch it again"};
  }
  if (last_line == 0) file.warnings.emplace_back("it has a header and no rows");
  if (reader.finish) reader.finish();
}

class Unpacker {
 public:
  Unpacker(const ReadOptions& options, Spool& spool) : options_(options), spool_(spool) {}

  void read(ByteStream stream, const std::string& path, const std::string& name, int depth) {
    ParsedFile& file = *files.emplace_back(std::make_unique<ParsedFile>(spool_));
    file.path = path;
    file.source.name = name;
    try {
      if (starts_like_zip(peek(stream, 4))) {
        read_zip(stream, file, depth);
      } else {
        parse_table(std::move(stream), options_, file);
      }
    } catch (const Unreadable& fault) {
      file.problems.add({path, fault.line, "", fault.cause});
    }
  }

  ParsedFiles files;

 private:
  void read_zip(const ByteStream& stream, ParsedFile& zip, int depth) {
    if (depth == deepest_zip) throw Unreadable{0, fmt::format("zips are nested more than {} deep", deepest_zip)};
    const std::size_t before = files.size();
    for_each_zip_member(read_all(stream, largest_zip), [&](const std::string& member, ByteStream content) {
      if (member == "[Content_Types].xml") throw Unreadable{0, "this is a workbook; save its sheet as CSV"};
      if (is_hidden(member)) return;
      if (looks_like_input(member)) {
        read(std::move(content), zip.path + "/" + member, zip.source.name + "/" + member, depth + 1);
      } else {
        zip.warnings.push_back(in_quotes(member) + " is skipped, as it is not CSV or zip");
      }
    });
    if (files.size() == before) throw Unreadable{0, "the zip holds no CSV file"};
  }

  const ReadOptions& options_;
  Spool& spool_;
};

}  // namespace

void parse_table(ByteStream stream, const ReadOptions& options, ParsedFile& file) {
  try {
    CsvReader csv(as_utf8(std::move(stream), options.encoding));
    const Header header = find_header(csv, file);
    file.kind = header.kind;
    ReadOptions settled = options;
    if (header.kind->published && !settled.date_order) settled.date_order = DateOrder::month_first;
    Row row(csv, header.headings, file.path, settled, file.problems);
    read_rows(csv, header, row, file);
    row.finish();
    file.rounded = row.rounded();
  } catch (const Unreadable& fault) {
    file.problems.add({file.path, fault.line, "", fault.cause});
  }
  file.rows.finish();
}

ParsedFiles parse_file(const std::string& path, const ReadOptions& options, Spool& spool,
                       const std::function<void(std::size_t)>& progress) {
  File file(path, O_RDONLY);
  Sha256 hasher;
  const auto hashed = [&](char* buffer, std::size_t size) {
    const std::size_t got = file.read(buffer, size);
    hasher.add({buffer, got});
    progress(got);
    return got;
  };
  Unpacker unpacker(options, spool);
  unpacker.read(hashed, path, printable(path.substr(path.rfind('/') + 1)), 0);
  const Hash hash = hasher.finish();
  for (const auto& parsed : unpacker.files) parsed->source.sha256 = hash;
  return std::move(unpacker.files);
}

bool looks_like_input(std::string_view name) {
  const std::string_view ending = name.substr(name.size() - std::min<std::size_t>(name.size(), 4));
  return same_letters(ending, ".csv") || same_letters(ending, ".tsv") || same_letters(ending, ".zip");
}

bool is_hidden(std::string_view path) {
  const std::string_view name = path.substr(path.rfind('/') + 1);
  return name.starts_with('.') || name.starts_with("~$") || path.starts_with("__MACOSX/");
}

}  // namespace tuos
