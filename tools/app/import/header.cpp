#include "tools/app/import/header.hpp"

#include <fmt/core.h>

#include "domain/text.hpp"
#include "tools/app/import/bank_statements.hpp"
#include "tools/io/readers/table_reader.hpp"

namespace tuos {
namespace {

/// The rest of a download from the market operator, which is named and skipped. These have no reader.
const std::vector<FileKind>& unused_kinds() {
  static const std::vector<FileKind> all{
      {"a list of marginal plants (MP)", {"TIME_INTERVAL", "RESOURCE_NAME", "MARGINAL_PRICE"}},
      {"a list of congestions (RTDCV, DAPCV)", {"CONGEST_TYPE", "EQUIPMENT_NAME", "BINDING_LIMIT"}},
      {"a list of HVDC limits (RTDHL)", {"HVDC_NAME", "HVDC_LIMIT_TYPE"}},
      {"an outage schedule (RTDOS, WAPOS)", {"RESOURCE_NAME", "PARAMETER_TYPE", "STATUS"}},
      {"a list of security limits (RTDSL)", {"RESOURCE_NAME", "PARAMETER_TYPE", "PARAMETER_VALUE"}},
      {"a dispatch instruction report (DIR)", {"UNIT", "INSTRUCTION", "INSTRUCTION_TIME"}},
      {"a list of advisories (MPI_ADVISORIES)", {"ADV_ID", "ADV_TEXT_MESSAGE"}}};
  return all;
}

/// Each as it would stand among a column's names: `|name|`.
std::vector<std::string> plain_cells(const CsvReader& csv) {
  std::vector<std::string> cells;
  for (const std::string_view cell : csv.cells()) cells.push_back("|" + plain_heading(cell) + "|");
  return cells;
}

struct Match {
  Header header;
  std::vector<std::string_view> missing;
  std::size_t found = 0;  ///< Of the required columns.
  long line = 0;

  bool complete() const { return header.kind != nullptr && missing.empty(); }
  bool better_than(const Match& other) const {
    return std::pair(complete(), found) > std::pair(other.complete(), other.found);
  }
};

Match match(const FileKind& kind, const CsvReader& csv, const std::vector<std::string>& cells) {
  Match result{.header = {.kind = &kind, .ends_in_delimiter = csv.cells().back().empty()}, .line = csv.line()};
  if (!kind.unless_column.empty() && std::ranges::count(cells, "|" + plain_heading(kind.unless_column) + "|") > 0)
    return {};
  for (const std::string_view column : kind.columns) {
    const std::string names = "|" + plain_heading(column) + "|";
    const auto cell =
        std::ranges::find_if(cells, [&](const std::string& each) { return names.find(each) != std::string::npos; });
    const std::string_view name = column.substr(0, column.find('|'));
    if (result.header.headings.size() < kind.required) {
      if (cell == cells.end()) result.missing.push_back(name);
      result.found += cell == cells.end() ? 0 : 1;
    }
    result.header.headings.push_back({name, cell == cells.end() ? -1 : static_cast<int>(cell - cells.begin())});
  }
  return result;
}

/// A heading that is nearly one of ours is refused, since ignoring it would silently use the column's default.
void check_other_headings(Header& header, const CsvReader& csv, ParsedFile& file) {
  const bool ours = !header.kind->published && header.kind->open != nullptr;
  for (std::size_t place = 0; place < csv.cells().size(); ++place) {
    const std::string_view cell = csv.cells()[place];
    if (cell.empty()) continue;
    header.least_width = header.width = place + 1;
    if (std::ranges::count(header.headings, static_cast<int>(place), &Heading::place) > 0) continue;
    for (const Heading& known : header.headings) {
      const std::size_t distance = edit_distance(plain_heading(cell), plain_heading(known.name));
      if (distance == 0) throw Unreadable{csv.line(), fmt::format("the column {} appears twice", known.name)};
      if (ours && known.place < 0 && distance <= known.name.size() / 5) {
        throw Unreadable{csv.line(), fmt::format("the column {} is not known; is it {}?", in_quotes(cell), known.name)};
      }
    }
    if (ours) file.warnings.emplace_back(fmt::format("the column {} is ignored", in_quotes(cell)));
  }
}

/// For a kind that is known by its first line. The headings on its second vary, so they only have to be no other
/// column's.
std::optional<Header> positional_header(const FileKind& kind, CsvReader& csv, ParsedFile& file) {
  std::vector<std::string_view> words = csv.cells();
  std::erase_if(words, [](std::string_view cell) { return cell.empty(); });
  const auto is_said = [&](std::string_view word) {
    return words.size() <= 2 && !words.empty() && same_letters(words.back(), word);
  };
  const auto said = std::find_if(kind.preambles.begin(), kind.preambles.end(), is_said);
  if (said == kind.preambles.end()) return std::nullopt;
  file.preamble = *said;
  // The first line may have had no delimiter to judge by.
  const bool more = csv.next();
  for (const char delimiter : {',', ';', '\t', '|'}) {
    if (more && csv.cells().size() < kind.required) csv.use_delimiter(delimiter);
  }
  if (!more || csv.cells().size() < kind.required || parse_decimal(csv.cells()[kind.required - 1], 0).usable()) {
    throw Unreadable{csv.line(), "the line after the first must hold the headings: " + joined(kind.columns)};
  }
  Header header{.kind = &kind, .width = kind.columns.size(), .least_width = kind.required};
  const Match by_name = match(kind, csv, plain_cells(csv));
  for (const auto& [column, found] : by_name.header.headings) {
    const int place = static_cast<int>(header.headings.size());
    if (found >= 0 && found != place) {
      throw Unreadable{csv.line(), fmt::format("{} is column {}, but the columns go by position: {}", column, found + 1,
                                               joined(kind.columns))};
    }
    header.headings.push_back({column, place});
  }
  return header;
}

}  // namespace

Header find_header(CsvReader& csv, ParsedFile& file) {
  Match best;
  std::optional<Header> positional;
  std::string titles;
  const bool found = seek_header(csv, [&] {
    const std::vector<std::string> cells = plain_cells(csv);
    for (const FileKind& kind : file_kinds()) {
      positional = positional_header(kind, csv, file);
      if (positional) return true;
      if (Match candidate = match(kind, csv, cells); candidate.better_than(best)) best = std::move(candidate);
    }
    for (const FileKind& kind : unused_kinds()) {
      if (Match other = match(kind, csv, cells); other.complete() && other.better_than(best)) best = std::move(other);
    }
    if (best.complete()) return true;
    positional = bank_layout_header(csv, titles, file);
    if (csv.delimiter() == ',') titles += joined(csv.cells());
    return positional.has_value();
  });
  if (positional) return *positional;
  if (found) {
    check_other_headings(best.header, csv, file);
    return best.header;
  }
  const Message help = advice(Op::import, {{"help"}});
  if (best.found > best.missing.size()) {
    throw Unreadable{best.line, compose("the header is nearest to that of {}, but lacks {}; if it is another kind of "
                                        "file, {} lists the headers",
                                        best.header.kind->name, joined(best.missing), help)};
  }
  throw Unreadable{1, compose("the header is not that of any kind of file that Tuos reads; {} lists them, and a bank's "
                              "own table needs a Bank layouts file first",
                              help)};
}

}  // namespace tuos
