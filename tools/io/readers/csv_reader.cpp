#include "tools/io/readers/csv_reader.hpp"

#ifdef __SSE2__
#include <immintrin.h>
#endif

#include <algorithm>
#include <array>
#include <bit>

#include "tools/io/readers/limits.hpp"
#include "tools/io/readers/problems.hpp"

namespace tuos {
namespace {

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

/// What some bytes of a row are, as a bit for each. Odd ones are quotes, line ends, and all but printable ASCII.
struct ByteKinds {
  std::uint64_t delimiters = 0;
  std::uint64_t spaces = 0;
  std::uint64_t odd = 0;
};

struct PlainWindow {
  static constexpr int width = 2 * sizeof(SixteenBytes);

  static ByteKinds at(const char* first, signed char delimiter) {
    const SixteenBytes low = sixteen_at(first);
    const SixteenBytes high = sixteen_at(first + sizeof(SixteenBytes));
    const auto where = [&](auto holds) { return bits_of(holds(low)) | bits_of(holds(high)) << sizeof(SixteenBytes); };
    return {where([&](SixteenBytes bytes) { return bytes == delimiter; }),
            where([](SixteenBytes bytes) { return bytes == ' '; }),
            where([](SixteenBytes bytes) { return (bytes < ' ') | (bytes == '"') | (bytes == 0x7F); })};
  }
};

#ifdef __x86_64__
struct Avx2Window {
  static constexpr int width = 64;

  [[TUOS_WITH_AVX2]] static ByteKinds at(const char* first, signed char delimiter) {
    using Bytes = signed char __attribute__((vector_size(32)));
    ByteKinds kinds;
#pragma GCC unroll 2
    for (int half = 0; half < width; half += sizeof(Bytes)) {
      Bytes bytes;
      std::memcpy(&bytes, first + half, sizeof bytes);
      const Bytes odd = (bytes < ' ') | (bytes == '"') | (bytes == 0x7F);
      kinds.delimiters |= std::uint64_t{static_cast<unsigned>(_mm256_movemask_epi8(__m256i(bytes == delimiter)))}
                          << half;
      kinds.spaces |= std::uint64_t{static_cast<unsigned>(_mm256_movemask_epi8(__m256i(bytes == ' ')))} << half;
      kinds.odd |= std::uint64_t{static_cast<unsigned>(_mm256_movemask_epi8(__m256i(odd)))} << half;
    }
    return kinds;
  }
};
#else
using Avx2Window = PlainWindow;
#endif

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
  Unreadable fault{line,
                   "the row is longer than " + size_text(longest_row) + "; look for a quote that is never closed"};
  fault.is_of_size = true;
  throw Unreadable(fault);
}

}  // namespace

void CsvReader::refill() {
  if (end_ - start_ > longest_row + 1) refuse_long_row(line_);
  std::memmove(buffer_.data() + margin, buffer_.data() + start_, end_ - start_);
  end_ -= start_ - margin;
  start_ = margin;
  // It grows with what is read, since many files are of one row.
  const std::size_t wanted = std::min(read_size, 8 * buffer_.size());
  if (buffer_.size() < end_ + wanted + scan_width) buffer_.resize(end_ + wanted + scan_width);
  const std::size_t got = stream_(buffer_.data() + end_, wanted);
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

template <class Window>
bool CsvReader::split_simple() {
  constexpr int width = Window::width;
  const char* begin = buffer_.data() + start_;
  std::string_view* cell = cells_.data();
  const std::string_view* const beyond = cell + cells_.size();
  const auto delimiter = static_cast<signed char>(delimiter_);
  std::uint64_t after_stop = 1;
  std::uint64_t after_space = 0;
  std::uint64_t ends = 0;
  for (const char* window = begin; ends == 0; window += width) {
    const ByteKinds kinds = Window::at(window, delimiter);
    // The first odd byte must turn out to be the line's end.
    ends = kinds.odd & ~kinds.delimiters;
    const std::uint64_t within = ends ^ (ends - 1);
    const std::uint64_t spaces = kinds.spaces & within;
    std::uint64_t stops = (kinds.delimiters | ends) & within;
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

bool CsvReader::split_simple_with_avx2() { return split_simple<Avx2Window>(); }

CsvReader::CsvReader(ByteStream stream, Origin origin)
    : split_simple_(has_avx2 ? &CsvReader::split_simple_with_avx2 : &CsvReader::split_simple<PlainWindow>),
      stream_(std::move(stream)),
      origin_(origin),
      buffer_(margin + scan_width, '\n') {}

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

bool CsvReader::is_blank_record() const { return std::ranges::all_of(cells_, &std::string_view::empty); }

bool CsvReader::has_more_than(std::size_t records) {
  constexpr std::size_t most_held = 256 * mebibyte;
  std::deque<std::string> held;
  std::size_t size_held = 0;
  ByteStream rest = std::move(stream_);
  stream_ = [&](char* buffer, std::size_t size) {
    const std::size_t got = rest(buffer, size);
    if (got > 0) size_held += held.emplace_back(buffer, got).size();
    return got;
  };
  std::size_t count = 0;
  for (CsvReader ahead = *this; count <= records && size_held < most_held && ahead.next();) ++count;
  stream_ = [held = std::move(held), rest = std::move(rest)](char* buffer, std::size_t size) mutable {
    if (held.empty()) return rest(buffer, size);
    const std::size_t given = held.front().copy(buffer, size);
    if (held.front().erase(0, given).empty()) held.pop_front();
    return given;
  };
  return count > records;
}

void CsvReader::use_delimiter(char delimiter) {
  if (from_workbook()) return;
  delimiter_ = delimiter;
  split_with_refills();
}

}  // namespace tuos
