#include "tools/app/import/row_chunk.hpp"

#include <bit>

#include "domain/platform/processor.hpp"
#include "events/bit_runs.hpp"

// The bytes hold a heading for each column, then the columns, then room for a wide access to the last number. The
// arithmetic is modulo 2^64.

namespace tuos {
namespace {

struct ChunkHeading {
  std::uint64_t least = 0;
  std::uint32_t offset = 0;
  std::uint16_t rows = 0;
  std::uint8_t width = 0;
  std::uint8_t runs = 0;  ///< Zero if the column is packed by distances.
};

struct EvenRun {
  std::uint64_t first = 0;
  std::uint64_t step = 0;
  std::size_t rows = 0;
};

template <class Record>
Record record_in(const std::string& bytes, std::size_t offset, std::size_t index) {
  Record record;
  std::memcpy(&record, &bytes[offset + index * sizeof record], sizeof record);
  return record;
}

ChunkHeading heading_in(const std::string& bytes, std::size_t column) {
  return record_in<ChunkHeading>(bytes, 0, column);
}

/// Adds the column's runs. If they would take more than a byte a row, it adds none and returns zero.
std::uint8_t add_runs(std::span<const std::int64_t> numbers, std::vector<EvenRun>& runs) {
  const std::size_t most = std::min<std::size_t>(numbers.size() / sizeof(EvenRun), UINT8_MAX);
  const auto at = [numbers](std::size_t row) { return static_cast<std::uint64_t>(numbers[row]); };
  const std::size_t before = runs.size();
  for (std::size_t row = 0; row < numbers.size();) {
    if (runs.size() - before == most) {
      runs.resize(before);
      return 0;
    }
    const std::size_t first = row++;
    const std::uint64_t step = row < numbers.size() ? at(row) - at(first) : 0;
    constexpr std::size_t together = 16;
    vectorised([&] {
      for (; row + together <= numbers.size(); row += together) {
        std::uint64_t uneven = 0;
        for (std::size_t i = 0; i < together; ++i) uneven |= at(row + i) - at(row + i - 1) - step;
        if (uneven != 0) break;
      }
    });
    while (row < numbers.size() && at(row) - at(row - 1) == step) ++row;
    runs.push_back({at(first), step, row - first});
  }
  return static_cast<std::uint8_t>(runs.size() - before);
}

ChunkHeading choose_packing(std::span<const std::int64_t> numbers, std::vector<EvenRun>& runs) {
  const std::uint8_t count = add_runs(numbers, runs);
  if (count == 1 && runs.back().step == 0) {
    runs.pop_back();
    return {.least = static_cast<std::uint64_t>(numbers[0])};
  }
  if (count > 0) return {.runs = count};
  const auto [least, most] = least_and_most(numbers);
  const std::size_t width = (std::bit_width(static_cast<std::uint64_t>(most) - least) + 7) / 8;
  return {.least = static_cast<std::uint64_t>(least), .width = static_cast<std::uint8_t>(width)};
}

}  // namespace

std::string RowChunk::pack(std::span<const std::int64_t> columns, std::size_t stride, std::size_t rows) {
  std::vector<ChunkHeading> headings(columns.size() / stride);
  std::vector<EvenRun> runs;
  std::size_t size = headings.size() * sizeof(ChunkHeading);
  for (std::size_t i = 0; i < headings.size(); ++i) {
    ChunkHeading& heading = headings[i] = choose_packing(columns.subspan(i * stride, rows), runs);
    heading.offset = static_cast<std::uint32_t>(size);
    heading.rows = static_cast<std::uint16_t>(rows);
    size += heading.runs * sizeof(EvenRun) + heading.width * rows;
  }
  std::string bytes(size + sizeof(std::uint64_t), '\0');
  std::memcpy(bytes.data(), headings.data(), headings.size() * sizeof(ChunkHeading));
  const EvenRun* next_run = runs.data();
  for (std::size_t i = 0; i < headings.size(); ++i) {
    const ChunkHeading heading = headings[i];
    char* out = &bytes[heading.offset];
    if (heading.runs > 0) std::memcpy(out, next_run, heading.runs * sizeof(EvenRun));
    next_run += heading.runs;
    if (heading.width == 0) continue;
#pragma GCC unroll 4
    for (const std::int64_t number : columns.subspan(i * stride, rows)) {
      const std::uint64_t distance = number - heading.least;
      std::memcpy(out, &distance, sizeof distance);
      out += heading.width;
    }
  }
  return bytes;
}

RowChunk::RowChunk(std::string bytes) : bytes_(std::move(bytes)) {
  const std::size_t columns = heading_in(bytes_, 0).offset / sizeof(ChunkHeading);
  unrolled_.resize(unrolled_before(columns));
  std::uint64_t* out = unrolled_.data();
  for (std::size_t column = 0; column < columns; ++column) {
    const ChunkHeading heading = heading_in(bytes_, column);
    for (std::size_t i = 0; i < heading.runs; ++i) {
      const auto run = record_in<EvenRun>(bytes_, heading.offset, i);
      vectorised([run, out] {
        std::uint64_t number = run.first;
        for (std::size_t row = 0; row < run.rows; ++row, number += run.step) out[row] = number;
      });
      out += run.rows;
    }
  }
}

std::size_t RowChunk::unrolled_before(std::size_t column) const {
  std::size_t numbers = 0;
  for (std::size_t i = 0; i < column; ++i) numbers += heading_in(bytes_, i).runs > 0 ? size() : 0;
  return numbers;
}

std::size_t RowChunk::size() const { return heading_in(bytes_, 0).rows; }

RowChunk::Numbers RowChunk::column(std::size_t index) const {
  const ChunkHeading heading = heading_in(bytes_, index);
  if (heading.runs > 0) return {reinterpret_cast<const char*>(&unrolled_[unrolled_before(index)]), 8, ~0ULL, 0};
  return {&bytes_[heading.offset], heading.width, heading.width == 8 ? ~0ULL : (1ULL << 8 * heading.width) - 1,
          heading.least};
}

}  // namespace tuos
