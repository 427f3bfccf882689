#include "tools/import/parse_table.hpp"

#include "tools/import/header.hpp"

namespace tuos {
namespace {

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

}  // namespace

void parse_table(ByteStream stream, const ReadOptions& options, ParsedFile& file, CsvReader::Origin origin) {
  try {
    CsvReader csv(origin == CsvReader::Origin::text ? as_utf8(std::move(stream), options.encoding) : std::move(stream),
                  origin);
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

}  // namespace tuos
