#include "tools/io/stated/table_file.hpp"

#include <fcntl.h>
#include <filesystem>

#include "domain/errors.hpp"
#include "domain/text.hpp"
#include "tools/io/readers/workbook_reader.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {

void for_each_table(const std::string& path, const ReadOptions& options, Problems& problems,
                    const std::function<void(const std::string&, CsvReader&)>& visit) {
  if (!std::filesystem::exists(path)) return problems.add({path, 0, "", "it does not exist"});
  File file(path, O_RDONLY);
  ByteStream stream = [&](char* buffer, std::size_t size) { return file.read(buffer, size); };
  std::string name = path;
  try {
    const std::string start = peek(stream, 4);
    if (start == "\xD0\xCF\x11\xE0" || start == "%PDF")
      throw Unreadable{0, "this is a PDF, an .xls workbook or one with a password; save it as plain .xlsx or as CSV"};
    if (!starts_like_zip(start)) {
      CsvReader csv(as_utf8(std::move(stream), options.encoding));
      return visit(name, csv);
    }
    const std::string zip = read_all(stream, options.limits.archive);
    UnpackBudget budget(options.limits, zip.size());
    if (!is_workbook(zip, budget)) throw Unreadable{0, "this is a zip; unpack it, and name the file or the folder"};
    for_each_sheet(zip, budget, [&](const Sheet& sheet, ByteStream text) {
      if (sheet.hidden) return;
      CsvReader csv(std::move(text), CsvReader::Origin::workbook);
      visit(name = path + "/" + sheet.name, csv);
    });
  } catch (const Unreadable& fault) {
    problems.add({name, fault.line, "", fault.cause});
  } catch (const PastLimit& limit) {
    problems.add({name, 0, "", limit.cause});
  }
}

std::vector<Heading> headings_in(const CsvReader& csv, const std::vector<std::string_view>& names) {
  std::vector<Heading> headings;
  for (const std::string_view name : names) {
    Heading& heading = headings.emplace_back(Heading{name});
    for (int place = 0; place < std::ssize(csv.cells()) && !name.empty(); ++place) {
      if (plain_heading(normal_text(csv.cells()[place])) != plain_heading(name)) continue;
      if (heading.place >= 0) throw Unreadable{csv.line(), fmt::format("the column {} appears twice", in_quotes(name))};
      heading.place = place;
    }
  }
  return headings;
}

bool seek_header(CsvReader& csv, const std::function<bool()>& is_header) {
  constexpr int most_title_rows = 20;
  for (int row = 0; row <= most_title_rows && csv.next(); ++row) {
    for (const char delimiter : {';', '\t', '|', ','}) {
      csv.use_delimiter(delimiter);
      if (is_header()) return true;
    }
  }
  return false;
}

void for_each_row(CsvReader& csv, Row& row, const std::function<void()>& visit) {
  const auto filled = [&] {
    std::size_t width = csv.cells().size();
    while (width > 0 && csv.cells()[width - 1].empty()) --width;
    return width;
  };
  const std::size_t width = filled();
  while (csv.next()) {
    if (filled() > width)
      throw Unreadable{csv.line(),
                       fmt::format("the row has {}, but the header has {}", counted(filled(), "cell"), width)};
    if (!csv.terminated() && csv.cells().size() < width)
      throw Unreadable{csv.line(), "the file is cut off in this row"};
    row.begin();
    visit();
  }
  row.finish();
}

void read_columns(const std::string& path, const std::vector<std::string_view>& columns, Problems& problems,
                  const std::function<void(Row&)>& visit) {
  for_each_table(path, {}, problems, [&](const std::string& name, CsvReader& csv) {
    const auto has_all = [&] {
      return std::ranges::none_of(headings_in(csv, columns), [](const Heading& each) { return each.place < 0; });
    };
    if (!seek_header(csv, has_all)) throw Unreadable{1, "it lacks a header with the columns " + joined(columns)};
    Row row(csv, headings_in(csv, columns), name, {}, problems);
    for_each_row(csv, row, [&] { visit(row); });
  });
}

std::string_view unguarded(std::string_view cell) {
  return cell.size() > 1 && cell[0] == '\'' && std::string_view("=+-@").find(cell[1]) != std::string_view::npos
             ? cell.substr(1)
             : cell;
}

}  // namespace tuos
