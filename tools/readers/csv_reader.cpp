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

constexpr std::size_t scan_width = 16;

bool is_blank(char c) { return c == ' ' || c == '\t'; }

bool is_plain(std::string_view cell) {
  return cell.empty() || (static_cast<signed char>(cell.front()) > ' ' && static_cast<signed char>(cell.back()) > ' ');
}

/// The first delimiter or line end, sixteen bytes at a time. There must be one, and room to read past it.
const char* next_stop(const char* at, char delimiter) {
  using Bytes = char __attribute__((vector_size(scan_width)));
  for (;; at += scan_width) {
    Bytes bytes;
    std::memcpy(&bytes, at, scan_width);
    const auto found =
        std::bit_cast<std::array<std::uint64_t, 2>>((bytes == delimiter) | (bytes == '\n') | (bytes == '\r'));
    if (found[0] != 0) return at + std::countr_zero(found[0]) / 8;
    if (found[1] != 0) return at + 8 + std::countr_zero(found[1]) / 8;
  }
}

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
  at = next_stop(after_quote, delimiter_);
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
  for (;; ++at) {
    while (*at == ' ') ++at;
    if (*at == '"') {
      at = split_quoted(at);
      if (at == nullptr) return false;
    } else {
      const char* const begin = at;
      at = next_stop(at, delimiter_);
      const std::string_view cell(begin, at);
      cells_.push_back(is_plain(cell) ? cell : trim(cell));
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
  do {
    if (exhausted_ && next_ == end_) return false;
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
