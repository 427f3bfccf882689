#include "tools/io/readers/table_reader.hpp"

#include "tools/io/readers/workbook_reader.hpp"

namespace tuos {
namespace {

class Unpacker {
 public:
  Unpacker(const ReadOptions& options, const TableVisitor& visitor) : options_(options), visitor_(visitor) {}

  void read(ByteStream stream, const std::string& within, int depth) {
    try {
      const std::string start = peek(stream, 4);
      if (start == "\xD0\xCF\x11\xE0")
        throw Unreadable{0, "this is an .xls workbook, or one with a password; save it as plain .xlsx or as CSV"};
      if (start == "%PDF") throw Unreadable{0, "this is a PDF; save its table as plain .xlsx or as CSV"};
      if (starts_like_zip(start)) return read_archive(stream, within, depth);
      ByteStream text = as_utf8(std::move(stream), options_.encoding);
      const std::string head = peek(text, 2 * kibibyte);
      if (visitor_.take_text && visitor_.take_text(within, head, text)) return;
      if (starts_like_xml(head)) throw Unreadable{0, "this is XML, not a table; save its figures as .xlsx or as CSV"};
      CsvReader csv(std::move(text));
      if (!csv.next()) throw Unreadable{0, "the file is empty"};
      if (csv.cells().front().starts_with('<'))
        throw Unreadable{0, "this is a web page, not data; the download probably failed, so fetch it again"};
      visitor_.read(within, csv);
    } catch (const Unreadable& fault) {
      visitor_.fail(within, fault);
    }
  }

 private:
  void read_archive(const ByteStream& stream, const std::string& within, int depth) {
    const Limits& limits = options_.limits;
    if (depth == limits.nesting) throw PastLimit{fmt::format("zips are nested more than {} deep", limits.nesting)};
    const std::string zip = read_all(stream, limits.archive);
    UnpackBudget& budget = budget_ ? *budget_ : budget_.emplace(limits, zip.size());
    bool found = false;
    if (is_workbook(zip, budget)) {
      for_each_sheet(zip, budget, [&](const Sheet& sheet, ByteStream text) {
        if (sheet.hidden)
          return visitor_.warn(within, "the sheet " + in_quotes(sheet.name) + " is skipped, as it is hidden");
        found = read_sheet(sheet, std::move(text), within + "/" + sheet.name) || found;
      });
      if (!found) throw Unreadable{0, "the workbook has no sheet that is visible and filled in"};
      return;
    }
    if (!visitor_.opens_zips) throw Unreadable{0, "this is a zip; unpack it, and name the file or the folder"};
    for_each_zip_member(zip, budget, [&](const std::string& member, ByteStream content) {
      if (is_hidden(member)) return;
      if (!looks_like_input(member))
        return visitor_.warn(within, in_quotes(member) + " is skipped, as it is not CSV, XLSX or zip");
      found = true;
      read(std::move(content), within + "/" + member, depth + 1);
    });
    if (!found) throw Unreadable{0, "the zip holds no CSV or XLSX file"};
  }

  /// False if the sheet is empty.
  bool read_sheet(const Sheet& sheet, ByteStream text, const std::string& within) {
    try {
      CsvReader csv(std::move(text), CsvReader::Origin::workbook);
      if (!csv.next()) return false;
      visitor_.read(within, csv);
    } catch (const Unreadable& fault) {
      visitor_.fail(within, fault);
    }
    if (sheet.unconfirmed_results > 0) {
      visitor_.warn(
          within,
          fmt::format("the workbook asks to be recalculated on opening, so the saved results of {} may be out of date",
                      counted(sheet.unconfirmed_results, "formula")));
    }
    return true;
  }

  const ReadOptions& options_;
  const TableVisitor& visitor_;
  std::optional<UnpackBudget> budget_;
};

}  // namespace

void for_each_table(const ByteStream& file, const ReadOptions& options, const TableVisitor& visitor) {
  std::size_t total = 0;
  const auto limited = [&](char* buffer, std::size_t size) {
    const std::size_t got = file(buffer, size);
    require_file_size(total += got, options.limits);
    return got;
  };
  Unpacker(options, visitor).read(limited, "", 0);
}

bool seek_header(CsvReader& csv, const std::function<bool()>& is_header) {
  constexpr int most_title_rows = 20;
  for (int titles = 0;; ++titles) {
    for (const char delimiter : {',', ';', '\t', '|'}) {
      csv.use_delimiter(delimiter);
      if (is_header()) return true;
    }
    csv.use_delimiter(',');
    if (titles == most_title_rows || !csv.next()) return false;
  }
}

void require_file_size(std::size_t bytes, const Limits& limits) {
  if (bytes > limits.file) throw PastLimit{"it is larger than the limit of " + size_text(limits.file)};
}

bool starts_like_xml(std::string_view start) {
  start.remove_prefix(std::min(start.find_first_not_of(" \t\r\n"), start.size()));
  const auto holds = [&](std::string_view part) { return start.find(part) != std::string_view::npos; };
  return (start.starts_with("<?xml") || (start.starts_with('<') && holds("xmlns"))) && !holds("<html") &&
         !holds("<HTML");
}

bool looks_like_input(std::string_view name) {
  const std::string_view ending = name.substr(std::min(name.rfind('.'), name.size()));
  constexpr auto endings =
      name_list(".csv", ".tsv", ".zip", ".xlsx", ".xlsm", ".xls", ".xml", ".sta", ".940", ".mt940");
  return std::any_of(endings.begin(), endings.end(), [&](auto known) { return same_letters(ending, known); });
}

bool is_hidden(std::string_view path) {
  const std::string_view name = path.substr(path.rfind('/') + 1);
  return name.starts_with('.') || name.starts_with("~$") || path.starts_with("__MACOSX/");
}

}  // namespace tuos
