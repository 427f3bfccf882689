#include "tools/app/import/parse_table.hpp"

#include "tools/app/import/header.hpp"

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
std::optional<Unreadable> misfit(const CsvReader& csv, const Header& header, const CutOffWatch& watch) {
  const auto& cells = csv.cells();
  if (!csv.terminated() && (cells.size() < header.least_width || watch.shortened(cells[header.least_width - 1]))) {
    return Unreadable{csv.line(), "the file is cut off in this row"};
  }
  std::size_t used = cells.size();
  while (used > header.width && cells[used - 1].empty()) --used;
  if (used >= header.least_width && used <= header.width) return std::nullopt;
  return Unreadable{csv.line(),
                    fmt::format("the row has {}, but the header has {}", counted(used, "cell"), header.width)};
}

/// The rows of a file that belong to one of the operator's other lists.
struct OtherRows {
  const Message* list = nullptr;
  long first_line = 0;
  std::size_t rows = 0;
};

void note_blanks(const Row& row, const FileKind& kind, std::span<Fact> facts) {
  for (std::size_t column = 0; column < kind.columns.size(); ++column) {
    for (Fact& fact : facts) fact.blank[column] = row.cell(static_cast<int>(column)).empty();
  }
}

/// Ends the reading of a long table that is going to pass a limit, before its rows have taken much time and memory.
class LimitWatch {
 public:
  LimitWatch(CsvReader& csv, const ParsedFile& file) : csv_(csv), file_(file) {}

  void see_row() {
    if (++rows_ % rows_between_looks == 0) [[unlikely]]
      look();
  }

 private:
  static constexpr std::size_t rows_between_looks = 16'384;

  void look() {
    const Limits& limits = file_.options.limits;
    if (file_.rows.day_count() > limits.days)
      throw PastLimit{fmt::format("it covers more trading days than the limit, which is {}", limits.days)};
    const bool each_row_counts =
        rows_ == rows_between_looks && file_.facts_left != nullptr && facts_at_first_ - *file_.facts_left >= rows_;
    // The operator's files end with a line that is no row.
    if (each_row_counts && csv_.has_more_than(*file_.facts_left + (file_.kind->published ? 1 : 0)))
      file_.refuse_for_its_rows();
  }

  CsvReader& csv_;
  const ParsedFile& file_;
  std::size_t facts_at_first_ = file_.facts_left == nullptr ? 0 : *file_.facts_left;
  std::size_t rows_ = 0;
};

void read_rows(CsvReader& csv, const Header& header, Row& row, ParsedFile& file) {
  const FileKind& kind = *header.kind;
  const RowReader reader = kind.open(file);
  CutOffWatch watch;
  LimitWatch limits(csv, file);
  std::vector<OtherRows> others;
  bool ended = false;
  bool has_rows = false;
  long last_line = 0;
  while (csv.next()) {
    if (ended) throw Unreadable{csv.line(), "there are rows after EOF; import joined files one by one"};
    last_line = csv.line();
    row.begin();
    ended = kind.published && row.is_mark("EOF");
    if (ended || (reader.take_aside && reader.take_aside(row))) continue;
    const bool fits =
        csv.terminated() && csv.cells().size() >= header.least_width && csv.cells().size() <= header.width;
    if (!fits) {
      if (const std::optional<Unreadable> fault = misfit(csv, header, watch)) {
        file.problems.add(fault->in(file.path));
        continue;
      }
    }
    if (const Message* list = kind.other_list != nullptr ? kind.other_list(row) : nullptr) {
      const auto known = std::ranges::find(others, list, &OtherRows::list);
      ++(known != others.end() ? *known : others.emplace_back(OtherRows{list, csv.line()})).rows;
      continue;
    }
    if (!csv.terminated()) file.warnings.emplace_back("the last row has no line end; check that the file is whole");
    watch.see(csv.cells()[header.least_width - 1]);
    has_rows = true;
    const std::size_t facts = file.facts.size();
    reader.read(row);
    if (file.facts.size() > facts) note_blanks(row, kind, std::span(file.facts).subspan(facts));
    limits.see_row();
  }
  if (!has_rows && !others.empty()) {
    file.kind = nullptr;
    for (const OtherRows& each : others) file.skipped_as += (file.skipped_as.empty() ? "" : " and ") + *each.list;
    return;
  }
  for (const OtherRows& each : others) {
    file.warnings.push_back(compose("skipped {}, the first on line {}, as part of {}", counted(each.rows, "row"),
                                    each.first_line, *each.list));
  }
  // The operator's own files, known by the comma that ends their header, always close with EOF.
  if (kind.published && header.ends_in_delimiter && !ended && last_line > 0) {
    throw Unreadable{last_line,
                     "the file is cut off: it lacks its last line, EOF, unless a filter took that line out; fetch it "
                     "again, or if it was filtered, add the line EOF at its end"};
  }
  if (!has_rows) file.warnings.emplace_back("it has a header and no rows");
  if (reader.finish) reader.finish();
}

}  // namespace

void parse_table(CsvReader& csv, const ReadOptions& options, ParsedFile& file) {
  file.options = options;
  const Header header = find_header(csv, file);
  if (header.kind->open == nullptr) {
    file.skipped_as = fmt::format("{}, which Tuos does not use", header.kind->name);
    return;
  }
  file.kind = header.kind;
  Row row(csv, header.headings, file.path, file.options, file.problems);
  if (header.kind->published) row.use_clues({file.source.name, header.ends_in_delimiter});
  read_rows(csv, header, row, file);
  row.finish();
  file.rounded = row.rounded();
  file.doubtful_midnight = row.doubtful_midnight();
  file.rows.finish();
}

}  // namespace tuos
