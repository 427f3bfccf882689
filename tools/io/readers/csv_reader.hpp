#pragma once

#include <cstdint>
#include <cstring>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "domain/platform/processor.hpp"
#include "tools/io/readers/byte_stream.hpp"

namespace tuos {

/// Equality for the short texts that are compared in every row, where a call to memcmp costs more than the work.
[[gnu::always_inline]] inline bool same_cell(std::string_view a, std::string_view b) {
  if (a.size() != b.size()) return false;
  const auto differ = [&](auto word, std::size_t at) {
    auto other = word;
    std::memcpy(&word, a.data() + at, sizeof word);
    std::memcpy(&other, b.data() + at, sizeof word);
    return word ^ other;
  };
  const std::size_t size = a.size();
  if (size < 4) return size == 0 || (a[0] == b[0] && a[size / 2] == b[size / 2] && a[size - 1] == b[size - 1]);
  if (size < 8) return (differ(std::uint32_t{}, 0) | differ(std::uint32_t{}, size - 4)) == 0;
  std::uint64_t difference = differ(std::uint64_t{}, 0) | differ(std::uint64_t{}, size - 8);
  for (std::size_t at = 8; at + 8 < size; at += 8) difference |= differ(std::uint64_t{}, at);
  return difference == 0;
}

/// Streams records of delimited UTF-8 text (RFC 4180). Lines may end in LF, CRLF or CR. Spaces around a cell are
/// dropped. Throws Unreadable on a quote that never closes or a record past the size limit.
class CsvReader {
 public:
  /// In the CSV made of a workbook's sheet, a record is one line whatever it holds, and only text is quoted.
  enum class Origin : std::uint8_t { text, workbook };

  explicit CsvReader(ByteStream stream, Origin origin = Origin::text);

  /// Moves to the next record that has any text. False at the end.
  bool next() {
    const bool last_was_terminated = terminated_;
    do {
      if (exhausted_ && next_ == end_) {
        terminated_ = last_was_terminated;
        return false;
      }
      start_ = next_;
      line_ += lines_in_record_;
      split_with_refills();
    } while (cells_.front().empty() && is_blank_record());
    return true;
  }
  /// Whether more records than this are to come. It reads ahead and holds what it read, and so gives up, with false,
  /// after 256 MiB.
  bool has_more_than(std::size_t records);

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
  /// Whether the record is all printable ASCII, with no quotes. The 16 bytes on either side of a cell can then be read.
  bool is_simple() const { return simple_; }
  /// False for a last record with no line end after it.
  bool terminated() const { return terminated_; }

 private:
  /// False if the buffer ends before the record does.
  bool split();
  /// A faster way for a simple record with as many cells as the last. False for any other.
  template <class Window>
  bool split_simple();
  [[TUOS_WITH_AVX2]] bool split_simple_with_avx2();
  const char* split_quoted(const char* at);
  void split_with_refills() {
    simple_ = (this->*split_simple_)();
    while (!simple_ && !split()) refill();
  }
  bool is_blank_record() const;
  void refill();

  /// Before the text in the buffer.
  static constexpr std::size_t margin = 16;

  bool (CsvReader::*split_simple_)();
  ByteStream stream_;
  Origin origin_;
  std::string buffer_;
  std::size_t start_ = margin;
  std::size_t next_ = margin;
  std::size_t end_ = margin;
  bool exhausted_ = false;
  char delimiter_ = ',';
  std::vector<std::string_view> cells_;
  std::deque<std::string> unquoted_;
  long line_ = 0;
  long lines_in_record_ = 1;
  bool terminated_ = true;
  bool simple_ = false;
};

}  // namespace tuos
