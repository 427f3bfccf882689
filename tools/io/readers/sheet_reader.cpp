#include "tools/io/readers/sheet_reader.hpp"

#include <charconv>
#include <memory>

#include <fmt/core.h>

#include "tools/io/readers/limits.hpp"
#include "tools/io/readers/problems.hpp"
#include "tools/io/readers/xml_reader.hpp"

namespace tuos {
namespace {

constexpr long most_sheet_rows = 1 << 20;
constexpr std::size_t most_sheet_columns = 1024;

class SheetConverter {
 public:
  SheetConverter(ByteStream xml, const WorkbookTables& tables, std::size_t& unconfirmed_results)
      : tables_(tables),
        unconfirmed_results_(unconfirmed_results),
        xml_(
            std::move(xml), [this](const XmlTag& tag) { start(tag); },
            [this](std::string_view name, std::string_view text) { end(name, text); }) {}

  std::size_t read(char* buffer, std::size_t size) {
    if (given_ == csv_.size()) {
      csv_.clear();
      given_ = 0;
    }
    while (csv_.empty() && xml_.advance()) {
    }
    const std::size_t count = csv_.copy(buffer, size, given_);
    given_ += count;
    return count;
  }

 private:
  struct Cell {
    std::string reference;
    std::string type;
    std::int64_t style = 0;
    std::string value;
    bool has_formula = false;
    bool has_value = false;
  };

  [[noreturn]] void refuse(const std::string& cause, Finder finder = Finder::current()) const {
    throw Unreadable{row_, fmt::format("cell {} {}", in_quotes(cell_.reference), cause), finder};
  }

  void start(const XmlTag& tag) {
    if (tag.name == "row") {
      const long number = tag["r"].empty() ? row_ + 1 : workbook_index(tag["r"]);
      if (number <= row_ || number > most_sheet_rows) throw Unreadable{row_, "the sheet's rows are out of order"};
      csv_.append(number - row_ - 1, '\n');
      row_ = number;
      line_.clear();
      column_ = filled_ = 0;
    } else if (tag.name == "c") {
      cell_ = {std::string(tag["r"]), std::string(tag["t"]), workbook_index(tag["s"])};
      std::size_t column = 0;
      for (const char c : tag["r"].substr(0, 3)) column = c >= 'A' && c <= 'Z' ? column * 26 + (c - 'A' + 1) : column;
      if (column != 0 && column <= column_) refuse("is out of order");
      column_ = column != 0 ? column : column_ + 1;
    } else if (tag.name == "rPh") {
      phonetic_ = true;
    }
  }

  void end(std::string_view name, std::string_view text) {
    if (name == "v" || (name == "t" && !phonetic_)) {
      cell_.value += text;
      cell_.has_value = cell_.has_value || !text.empty() || cell_.type == "str";
      if (cell_.value.size() > longest_row) refuse("is longer than " + size_text(longest_row));
    } else if (name == "f") {
      cell_.has_formula = true;
    } else if (name == "rPh") {
      phonetic_ = false;
    } else if (name == "c") {
      put_cell();
    } else if (name == "row") {
      // A sheet leaves out the blank cells that end a row.
      width_ = std::max(width_, filled_);
      if (filled_ > 0) csv_.append(line_).append(width_ - filled_, ',');
      csv_ += '\n';
      line_.clear();
      filled_ = 0;
    }
  }

  void put_cell() {
    if (cell_.has_formula && !cell_.has_value)
      refuse("has a formula that was never worked out; open and save it again");
    if (cell_.has_formula && tables_.asks_recalculation) {
      // Programs that write formulas without working them out save a zero in place of each result.
      if (cell_.value.find_first_not_of("0.") == std::string::npos) {
        refuse(
            "has a formula that was never worked out: the workbook asks to be recalculated on opening; open it in a "
            "spreadsheet, recalculate it and save it");
      }
      ++unconfirmed_results_;
    }
    if (!cell_.has_value) return;
    if (column_ > most_sheet_columns) refuse(fmt::format("lies beyond column {}", most_sheet_columns));
    if (column_ <= filled_) refuse("is out of order");
    line_.append(column_ - std::max<std::size_t>(filled_, 1), ',').append(written());
    filled_ = column_;
    if (line_.size() > longest_row) throw Unreadable{row_, "the row is longer than " + size_text(longest_row)};
  }

  std::string written() const {
    if (cell_.type == "e") refuse("holds the error " + in_quotes(cell_.value));
    if (cell_.type == "b") return cell_.value == "0" ? "false" : "true";
    if (cell_.type == "s") {
      const auto index = static_cast<std::size_t>(workbook_index(cell_.value));
      if (index >= tables_.shared_ends.size()) refuse("names text that the workbook lacks; save it again");
      const std::size_t begin = index == 0 ? 0 : tables_.shared_ends[index - 1];
      return quoted(std::string_view(tables_.shared_text).substr(begin, tables_.shared_ends[index] - begin));
    }
    if (!cell_.type.empty() && cell_.type != "n") return quoted(unescaped_cell_text(cell_.value));
    const auto style = static_cast<std::size_t>(std::max<std::int64_t>(cell_.style, 0));
    const NumberFormat format = style < tables_.formats.size() ? tables_.formats[style] : NumberFormat();
    const auto typed = typed_value(cell_.value, format, tables_.dates_from_1904);
    if (!typed) {
      refuse(fmt::format("holds {}, which is no date and no number of up to 15 digits; a longer name must be text",
                         in_quotes(cell_.value)));
    }
    return *typed;
  }

  static std::string quoted(std::string_view text) {
    std::string out = "\"";
    for (const char c : text) out.append(c == '"' ? 2 : 1, c);
    return out + '"';
  }

  const WorkbookTables& tables_;
  std::size_t& unconfirmed_results_;
  XmlReader xml_;
  std::string csv_;
  std::size_t given_ = 0;
  long row_ = 0;
  std::string line_;
  std::size_t column_ = 0;  ///< Counted from 1, like the next two.
  std::size_t filled_ = 0;
  std::size_t width_ = 0;
  Cell cell_;
  bool phonetic_ = false;
};

}  // namespace

ByteStream sheet_as_csv(ByteStream xml, const WorkbookTables& tables, std::size_t& unconfirmed_results) {
  const auto sheet = std::make_shared<SheetConverter>(std::move(xml), tables, unconfirmed_results);
  return [sheet](char* buffer, std::size_t size) { return sheet->read(buffer, size); };
}

std::string unescaped_cell_text(std::string_view text) {
  constexpr std::size_t length = 7;
  std::string plain;
  while (!text.empty()) {
    unsigned code = 0;
    // Only control characters and the underscore itself are ever escaped.
    const bool escape = text.size() >= length && text.starts_with("_x") && text[length - 1] == '_' &&
                        std::from_chars(&text[2], &text[length - 1], code, 16).ptr == &text[length - 1] && code < 0x80;
    plain += escape ? static_cast<char>(code) : text.front();
    text.remove_prefix(escape ? length : 1);
  }
  return plain;
}

std::int64_t workbook_index(std::string_view digits) {
  std::int64_t value = -1;
  const auto [stop, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return error == std::errc() && stop == digits.data() + digits.size() && value >= 0 ? value : -1;
}

}  // namespace tuos
