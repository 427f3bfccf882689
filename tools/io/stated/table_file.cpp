#include "tools/io/stated/table_file.hpp"

#include <fcntl.h>
#include <filesystem>

#include "domain/text.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {

std::vector<std::string> read_tables(const std::string& path, const ReadOptions& options, Problems& problems,
                                     const std::function<void(const std::string&, CsvReader&)>& visit) {
  if (!std::filesystem::exists(path)) {
    problems.add({path, 0, "", "it does not exist"});
    return {};
  }
  std::vector<std::string> warnings;
  const TableVisitor visitor{
      .read = [&](const std::string& within, CsvReader& csv) { visit(path + within, csv); },
      .warn = [&](const std::string& within,
                  const std::string& text) { warnings.push_back(printable(path + within) + ": " + text); },
      .fail = [&](const std::string& within, const Unreadable& fault) { problems.add(fault.in(path + within)); },
      .opens_zips = false};
  File file(path, O_RDONLY);
  try {
    for_each_table([&](char* buffer, std::size_t size) { return file.read(buffer, size); }, options, visitor);
  } catch (const PastLimit& limit) {
    problems.add({path, 0, "", limit.cause});
  }
  return warnings;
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
  read_tables(path, {}, problems, [&](const std::string& name, CsvReader& csv) {
    const auto has_all = [&] {
      return std::ranges::none_of(headings_in(csv, columns), [](const Heading& each) { return each.place < 0; });
    };
    if (!seek_header(csv, has_all)) throw Unreadable{1, "it lacks a header with the columns " + joined(columns)};
    Row row(csv, headings_in(csv, columns), name, {.is_our_own = true}, problems);
    for_each_row(csv, row, [&] { visit(row); });
  });
}

}  // namespace tuos
