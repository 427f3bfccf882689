#include "tools/readers/csv_reader.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "tools/readers/limits.hpp"
#include "tools/readers/problems.hpp"

namespace tuos {
namespace {

constexpr std::size_t buffer_size = 4 * longest_row;

constexpr std::size_t scan_width = 64;

bool is_blank(char c) { return c == ' ' || c == '\t'; }

bool is_plain(std::string_view cell) {
  return cell.empty() || (static_cast<signed char>(cell.front()) > ' ' && static_cast<signed char>(cell.back()) > ' ');
}

/// Finds delimiters and line ends, as a bit for each of `scan_width` bytes at a time. There must be a next one, and
/// room to read past it.
class Stops {
 public:
  Stops(const char* from, char delimiter) : window_(from), delimiter_(delimiter) { scan(); }

  const char* next() {
    for (; bits_ == 0; scan()) window_ += scan_width;
    const char* const stop = window_ + std::countr_zero(bits_);
    bits_ &= bits_ - 1;
    return stop;
  }

 private:
  void scan() {
    using Bytes = char __attribute__((vector_size(16)));
    const auto top_bits = [](std::uint64_t word) { return (word & 0x8080'8080'8080'8080) * 0x2'0408'1020'4081 >> 56; };
#pragma GCC unroll 4
    for (std::size_t at = 0; at < scan_width; at += sizeof(Bytes)) {
      Bytes bytes;
      std::memcpy(&bytes, window_ + at, sizeof bytes);
      const auto found =
          std::bit_cast<std::array<std::uint64_t, 2>>((bytes == delimiter_) | (bytes == '\n') | (bytes == '\r'));
      bits_ |= (top_bits(found[0]) | top_bits(found[1]) << 8) << at;
    }
  }

  const char* window_;
  char delimiter_;
  std::uint64_t bits_ = 0;
};

std::string_view trim(std::string_view cell) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  while (!cell.empty() && (is_blank(cell.front()) || cell.starts_with(no_break_space))) {
    cell.remove_prefix(is_blank(cell.front()) ? 1 : 2);
  }
  while (!cell.empty() && (is_blank(cell.back()) || cell.ends_with(no_break_space))) {
    cell.remove_suffix(is_blank(cell.back()) ? 1 : 2);
  }
  return cell;
}

[[noreturn]] void refuse_long_row(long line) {
  throw Unreadable{line,
                   "the row is longer than " + size_text(longest_row) + "; look for a quote that is never closed"};
}

}  // namespace

CsvReader::CsvReader(ByteStream stream, Origin origin)
    : stream_(std::move(stream)), origin_(origin), buffer_(buffer_size + scan_width, '\n') {}

void CsvReader::refill() {
  if (end_ - start_ > longest_row + 1) refuse_long_row(line_);
  std::memmove(buffer_.data(), buffer_.data() + start_, end_ - start_);
  end_ -= start_;
  start_ = 0;
  const std::size_t got = stream_(buffer_.data() + end_, buffer_size - end_);
  exhausted_ = got == 0;
  end_ += got;
  buffer_[end_] = '\n';  // Stops every scan, so that none has to watch for the end.
}

/// Takes a cell whose opening quote is at `at`. Returns where it ends, or null if the buffer ends first.
const char* CsvReader::split_quoted(const char* at) {
  const char* const end = buffer_.data() + end_;
  std::string& text = unquoted_.emplace_back();
  for (++at; at == end || *at != '"' || at[1] == '"'; at += *at == '"' ? 2 : 1) {
    if (at == end) {
      if (exhausted_) throw Unreadable{line_, "a quote is never closed; the file may be cut off"};
      return nullptr;
    }
    if (!from_workbook() && (*at == '\n' || (*at == '\r' && at[1] != '\n'))) ++lines_in_record_;
    text += *at;
  }
  const char* const after_quote = at + 1;
  at = Stops(after_quote, delimiter_).next();
  text.append(after_quote, at);
  cells_.push_back(trim(text));
  return at;
}

bool CsvReader::split() {
  cells_.clear();
  if (!unquoted_.empty()) unquoted_.clear();
  lines_in_record_ = 1;
  const char* at = buffer_.data() + start_;
  const char* const end = buffer_.data() + end_;
  for (Stops stops(at, delimiter_);; ++at) {
    while (*at == ' ') ++at;
    if (*at == '"') {
      at = split_quoted(at);
      if (at == nullptr) return false;
      if (*at == delimiter_) stops = Stops(at + 1, delimiter_);
    } else {
      const char* const begin = at;
      at = stops.next();
      if (std::string_view& cell = cells_.emplace_back(begin, at); !is_plain(cell)) cell = trim(cell);
    }
    if (*at != delimiter_) break;
  }
  // A CR at the very end of the buffer may be half of a CRLF.
  if (!exhausted_ && (at == end || (*at == '\r' && at + 1 == end))) return false;
  if (at - buffer_.data() - start_ > longest_row) refuse_long_row(line_);
  terminated_ = at != end;
  if (terminated_) at += *at == '\r' && at + 1 != end && at[1] == '\n' ? 2 : 1;
  next_ = at - buffer_.data();
  return true;
}

void CsvReader::split_with_refills() {
  while (!split()) refill();
}

bool CsvReader::next() {
  const bool last_was_terminated = terminated_;
  do {
    if (exhausted_ && next_ == end_) {
      terminated_ = last_was_terminated;
      return false;
    }
    start_ = next_;
    line_ += lines_in_record_;
    split_with_refills();
  } while (std::all_of(cells_.begin(), cells_.end(), [](std::string_view cell) { return cell.empty(); }));
  return true;
}

void CsvReader::use_delimiter(char delimiter) {
  if (from_workbook()) return;
  delimiter_ = delimiter;
  split_with_refills();
}

}  // namespace tuos
