#include "events/block.hpp"

#include <algorithm>
#include <bit>
#include <tuple>
#include <utility>

#include "events/bit_runs.hpp"

// Packing is arithmetic modulo 2^64, so every 64-bit value survives it.

namespace tuos {
namespace {

constexpr int block_format = 1;
constexpr int most_zeros = 18;
enum Packing : std::uint8_t { as_previous_row = 0, offsets = 1, differences = 2 };
enum Coverage : std::uint8_t { one_run = 0, bitmap = 1 };

using Values = std::span<const std::int64_t>;

/// Divides by a power of ten with one multiplication, by the inverse of its odd part modulo 2^64. The result is the
/// quotient if the division is exact, and otherwise too large to be one.
struct ExactDivisor {
  explicit ExactDivisor(int its_zeros = 0) : zeros(its_zeros) {
    constexpr std::uint64_t inverse_of_five = 0xCCCC'CCCC'CCCC'CCCD;
    for (int i = 0; i < zeros; ++i) {
      inverse *= inverse_of_five;
      largest_quotient /= 10;
    }
  }
  std::uint64_t quotient(std::uint64_t value) const { return std::rotr(value * inverse, zeros); }
  bool divides(std::uint64_t value) const { return quotient(value) <= largest_quotient; }

  int zeros;
  std::uint64_t inverse = 1;
  std::uint64_t largest_quotient = UINT64_MAX;
};

/// Values as `base + 10^zeros x n`, with each n in `width` bits.
struct Frame {
  explicit Frame(Values values) {
    if (values.empty()) return;
    const auto [lowest, highest] = least_and_most(values);
    base = lowest;
    int zeros = 0;
    for (std::uint64_t span = offset(highest); span != 0 && span % 10 == 0 && zeros < most_zeros; span /= 10) ++zeros;
    step = ExactDivisor(zeros);
    for (std::size_t i = 0; i < values.size() && step.zeros > 0; ++i) {
      while (!step.divides(offset(values[i]))) step = ExactDivisor(step.zeros - 1);
    }
    width = static_cast<int>(std::bit_width(step.quotient(offset(highest))));
  }

  std::uint64_t offset(std::int64_t value) const {
    return static_cast<std::uint64_t>(value) - static_cast<std::uint64_t>(base);
  }

  void write(Values values, std::string& out) const {
    put_varint(out, zigzag(base));
    out += static_cast<char>(width);
    if (width == 0) return;
    out += static_cast<char>(step.zeros);
    Column numbers;
    for (std::size_t i = 0; i < values.size(); ++i)
      numbers[i] = static_cast<std::int64_t>(step.quotient(offset(values[i])));
    put_bits({numbers.data(), values.size()}, width, out);
  }

  std::int64_t base = 0;
  ExactDivisor step;
  int width = 0;
};

void write_column(Values values, std::string& out) {
  Column steps;
  steps[0] = 0;
  for (std::size_t i = 1; i < values.size(); ++i) {
    steps[i - 1] =
        static_cast<std::int64_t>(static_cast<std::uint64_t>(values[i]) - static_cast<std::uint64_t>(values[i - 1]));
  }
  const Values changes(steps.data(), values.size() - 1);
  const Frame plain(values);
  const Frame changing(changes);
  constexpr std::size_t bits_for_first_value = 32;
  if (changing.width * changes.size() + bits_for_first_value < plain.width * values.size()) {
    out += static_cast<char>(differences);
    put_varint(out, zigzag(values[0]));
    changing.write(changes, out);
  } else {
    out += static_cast<char>(offsets);
    plain.write(values, out);
  }
}

void write_slots(const SlotSet& slots, std::string& out) {
  const std::size_t first = first_slot(slots);
  const std::size_t count = slots.count();
  if ((slots >> (first + count)).none()) {
    out += static_cast<char>(one_run);
    put_varint(out, first);
    put_varint(out, count);
    return;
  }
  std::array<unsigned char, slots_per_day / 8> bits{};
  for_each_slot(slots, [&](int slot) { bits[slot / 8] |= 1U << slot % 8; });
  out += static_cast<char>(bitmap);
  out.append(bits.begin(), bits.end());
}

/// Returns how many there are.
std::size_t read_coverage(ByteReader& in, SlotSet& slots) {
  const std::uint8_t coverage = in.byte();
  if (coverage == one_run) {
    const std::uint64_t first = in.varint();
    const std::uint64_t count = in.varint();
    if (first >= slots_per_day || count == 0 || count > slots_per_day - first) ByteReader::malformed();
    slots = slots_between(static_cast<int>(first), static_cast<int>(first + count) - 1);
    return count;
  }
  if (coverage != bitmap) ByteReader::malformed();
  const std::string_view bits = in.take(slots_per_day / 8);
  for (int slot = 0; slot < slots_per_day; ++slot) slots[slot] = (bits[slot / 8] >> slot % 8 & 1) != 0;
  if (slots.none()) ByteReader::malformed();
  return slots.count();
}

void skip_column(ByteReader& in, std::size_t count) {
  const std::uint8_t packing = in.byte();
  if (packing == as_previous_row) return;
  if (packing == differences) in.varint();
  in.varint();
  const std::size_t width = in.byte();
  if (width != 0) in.take(1 + ((packing == differences ? count - 1 : count) * width + 7) / 8);
}

/// Reads a frame of `count` values. With `running`, each is added to the one before, starting from `total`.
/// Returns the least and the most that the frame can express.
template <bool running>
std::pair<Wide, Wide> read_frame(ByteReader& in, std::int64_t* out, std::size_t count, std::uint64_t total) {
  const auto base = static_cast<std::uint64_t>(in.signed_varint());
  const unsigned width = in.byte();
  const int zeros = width == 0 ? 0 : in.byte();
  if (width > 64 || zeros > most_zeros) ByteReader::malformed();
  const auto step = static_cast<std::uint64_t>(power_of_ten(zeros));
  take_bits(in.take((count * width + 7) / 8), width, {out, count}, base, step);
  if (running) {
#pragma GCC unroll 8
    for (std::int64_t& value : std::span(out, count)) value = static_cast<std::int64_t>(total += value);
  }
  const std::uint64_t mask = width == 64 ? ~0ULL : (1ULL << width) - 1;
  const Wide least = static_cast<std::int64_t>(base);
  return {least, least + std::min(static_cast<Wide>(mask) * step, Wide{1} << 64)};
}

}  // namespace

bool block_covers(std::string_view bytes, const SlotSet& slots) {
  ByteReader in(bytes);
  if (in.byte() != block_format) ByteReader::malformed();
  const std::uint64_t rows = in.varint();
  const std::uint64_t columns = in.varint();
  std::string_view checked;  // Rows mostly give their slots in the very same bytes.
  std::size_t count = 0;
  for (std::uint64_t row = 0; row < rows; ++row) {
    if (const std::string_view rest = in.rest(); row > 0 && rest.starts_with(checked)) {
      in.take(checked.size());
    } else {
      SlotSet covered;
      count = read_coverage(in, covered);
      if ((covered & slots).any()) return true;
      checked = rest.substr(0, rest.size() - in.rest().size());
    }
    for (std::uint64_t column = 0; column < columns; ++column) skip_column(in, count);
  }
  return false;
}

BlockWriter::BlockWriter(std::size_t rows, std::size_t columns) : previous_(columns) {
  bytes_ += static_cast<char>(block_format);
  put_varint(bytes_, rows);
  put_varint(bytes_, columns);
}

void BlockWriter::add_row(const SlotSet& slots, ColumnsView columns) {
  write_slots(slots, bytes_);
  const int first = first_slot(slots);
  const std::size_t count = slots.count();
  const bool one_after_another = (slots >> (first + count)).none();
  for (std::size_t i = 0; i < previous_.size(); ++i) {
    values_.resize(count);
    std::int64_t* next = values_.data();
    if (one_after_another) {
      std::copy_n(&columns.at(i, first), count, next);
    } else {
      for_each_slot(slots, [&](int slot) { *next++ = columns.at(i, slot); });
    }
    if (values_ == previous_[i]) {
      bytes_ += static_cast<char>(as_previous_row);
    } else {
      write_column(values_, bytes_);
      previous_[i].swap(values_);
    }
  }
}

BlockReader::BlockReader(std::string_view bytes, std::size_t rows, std::size_t columns)
    : in_(bytes), rows_left_(rows), columns_(columns) {
  if (in_.byte() != block_format || in_.varint() != rows || in_.varint() != columns) ByteReader::malformed();
}

const SlotSet& BlockReader::next_row() {
  if (rows_left_ == 0) ByteReader::malformed();
  const std::size_t previous_count = count_;
  count_ = read_coverage(in_, slots_);
  for (Unpacked& column : columns_) read_column(column, count_ == previous_count);
  if (--rows_left_ == 0 && !in_.done()) ByteReader::malformed();
  return slots_;
}

void BlockReader::read_column(Unpacked& column, bool may_repeat) {
  Column& values = column.values;
  const std::uint8_t packing = in_.byte();
  if (packing == offsets) {
    std::tie(column.lowest, column.highest) = read_frame<false>(in_, values.data(), count_, 0);
  } else if (packing == differences) {
    values[0] = in_.signed_varint();
    const auto [least, most] = read_frame<true>(in_, values.data() + 1, count_ - 1, values[0]);
    column.lowest = values[0] + std::min<Wide>(least, 0) * slots_per_day;
    column.highest = values[0] + std::max<Wide>(most, 0) * slots_per_day;
  } else if (packing != as_previous_row || !may_repeat) {
    ByteReader::malformed();
  }
}

}  // namespace tuos
