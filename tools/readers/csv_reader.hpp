#pragma once

#include <cstdint>
#include <cstring>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "tools/readers/byte_stream.hpp"

namespace tuos {

/// Equality for the short texts that are compared in every row, where a call to memcmp costs more than the work.
inline bool same_cell(std::string_view a, std::string_view b) {
  if (a.size() != b.size()) return false;
  const auto same_words = [&](auto word) {
    auto other = word;
    for (std::size_t at = 0; at < a.size() && word == other; at += sizeof word) {
      std::memcpy(&word, a.data() + std::min(at, a.size() - sizeof word), sizeof word);
      std::memcpy(&other, b.data() + std::min(at, a.size() - sizeof word), sizeof word);
    }
    return word == other;
  };
  return a.size() >= 8 ? same_words(std::uint64_t{}) : a.size() >= 4 ? same_words(std::uint32_t{}) : same_words(char{});
}

/// Streams records of delimited UTF-8 text (RFC 4180). Lines may end in LF, CRLF or CR. Spaces around a cell are
/// dropped. Throws Unreadable on a quote that never closes or a record past the size limit.
class CsvReader {
 public:
  /// In the CSV made of a workbook's sheet, a record is one line whatever it holds, and only text is quoted.
  enum class Origin : std::uint8_t { text, workbook };

  explicit CsvReader(ByteStream stream, Origin origin = Origin::text);

  /// Moves to the next record that has any text. False at the end.
  bool next();
  /// Splits the current record again, and all later ones, at another delimiter.
  void use_delimiter(char delimiter);

  /// Valid until the next call.
  const std::vector<std::string_view>& cells() const { return cells_; }
  long line() const { return line_; }
  char delimiter() const { return delimiter_; }
  bool from_workbook() const { return origin_ == Origin::workbook; }
  /// Whether one of the current cells is a workbook's number, whose spelling is therefore certain.
  bool is_typed(std::string_view cell) const {
    return from_workbook() && !std::less()(cell.data(), buffer_.data()) && std::less()(cell.data(), &buffer_.back());
  }
  /// False for a last record with no line end after it.
  bool terminated() const { return terminated_; }

 private:
  /// False if the buffer ends before the record does.
  bool split();
  const char* split_quoted(const char* at);
  void split_with_refills();
  void refill();

  ByteStream stream_;
  Origin origin_;
  std::string buffer_;
  std::size_t start_ = 0;
  std::size_t next_ = 0;
  std::size_t end_ = 0;
  bool exhausted_ = false;
  char delimiter_ = ',';
  std::vector<std::string_view> cells_;
  std::deque<std::string> unquoted_;
  long line_ = 0;
  long lines_in_record_ = 1;
  bool terminated_ = true;
};

}  // namespace tuos
