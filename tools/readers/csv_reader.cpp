#include "tools/readers/csv_reader.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "tools/readers/limits.hpp"
#include "tools/readers/problems.hpp"

namespace tuos {
namespace {

constexpr std::size_t buffer_size = 4 * longest_row;
/// What is read at a time stays in the processor's cache until it is split.
constexpr std::size_t read_size = 64 * kibibyte;

constexpr std::size_t scan_width = 64;

bool is_blank(char c) { return c == ' ' || c == '\t'; }

bool is_plain(std::string_view cell) {
  return cell.empty() || (static_cast<signed char>(cell.front()) > ' ' && static_cast<signed char>(cell.back()) > ' ');
}

using SixteenBytes = signed char __attribute__((vector_size(16)));

SixteenBytes sixteen_at(const char* at) {
  SixteenBytes bytes;
  std::memcpy(&bytes, at, sizeof bytes);
  return bytes;
}

/// A bit for each byte in which a comparison holds.
std::uint64_t bits_of(SixteenBytes compared) {
#ifdef __SSE2__
  return static_cast<unsigned>(_mm_movemask_epi8(std::bit_cast<__m128i>(compared)));
#else
  const auto top_bits = [](std::uint64_t word) { return (word & 0x8080'8080'8080'8080) * 0x2'0408'1020'4081 >> 56; };
  const auto words = std::bit_cast<std::array<std::uint64_t, 2> >(compared);
  return top_bits(words[0]) | top_bits(words[1]) << 8;
#endif
}

/// Finds delimiters and line ends, as a bit for each of `scan_width` bytes at a time. There must be a next one, and
/// room to read past it.
class Stops {
 public:
  Stops(const char* from, char delimiter) : window_(from), delimiter_(static_cast<signed char>(delimiter)) { scan(); }

  const char* next() {
    for (; bits_ == 0; scan()) window_ += scan_width;
    const char* const stop = window_ + std::countr_zero(bits_);
    bits_ &= bits_ - 1;
    return stop;
  }

 private:
  void scan() {
#pragma GCC unroll 4
    for (std::size_t at = 0; at < scan_width; at += sizeof(SixteenBytes)) {
      const SixteenBytes bytes = sixteen_at(window_ + at);
      bits_ |= bits_of((bytes == delimiter_) | (bytes == '\n') | (bytes == '\r')) << at;
    }
  }

  const char* window_;
  signed char delimiter_;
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
  const std::size_t got = stream_(buffer_.data() + end_, std::min(read_size, buffer_size - end_));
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

bool CsvReader::split_simple() {
  constexpr int width = 2 * sizeof(SixteenBytes);
  const char* begin = buffer_.data() + start_;
  std::string_view* cell = cells_.data();
  const std::string_view* const beyond = cell + cells_.size();
  const auto delimiter = static_cast<signed char>(delimiter_);
  std::uint64_t after_stop = 1;
  std::uint64_t after_space = 0;
  std::uint64_t ends = 0;
  for (const char* window = begin; ends == 0; window += width) {
    const SixteenBytes low = sixteen_at(window);
    const SixteenBytes high = sixteen_at(window + sizeof(SixteenBytes));
    const auto where = [&](auto holds) { return bits_of(holds(low)) | bits_of(holds(high)) << sizeof(SixteenBytes); };
    const std::uint64_t delimiters = where([&](SixteenBytes bytes) { return bytes == delimiter; });
    // The first odd byte must turn out to be the line's end.
    ends = where([](SixteenBytes bytes) { return (bytes < ' ') | (bytes == '"') | (bytes == 0x7F); }) & ~delimiters;
    const std::uint64_t within = ends ^ (ends - 1);
    const std::uint64_t spaces = where([](SixteenBytes bytes) { return bytes == ' '; }) & within;
    std::uint64_t stops = (delimiters | ends) & within;
    if (((spaces & (stops << 1 | after_stop)) | (stops & (spaces << 1 | after_space))) != 0) return false;
    after_stop = stops >> (width - 1);
    after_space = spaces >> (width - 1);
    for (; stops != 0; stops &= stops - 1) {
      if (cell == beyond) return false;
      const char* const stop = window + std::countr_zero(stops);
      *cell++ = {begin, stop};
      begin = stop + 1;
    }
  }
  const auto next = static_cast<std::size_t>(begin - buffer_.data());
  if (cell != beyond || next >= end_ || next - start_ > longest_row || (begin[-1] != '\n' && begin[-1] != '\r'))
    return false;
  next_ = next + (begin[-1] == '\r' && *begin == '\n' ? 1 : 0);
  lines_in_record_ = 1;
  terminated_ = true;
  return true;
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
  simple_ = split_simple();
  while (!simple_ && !split()) refill();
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
