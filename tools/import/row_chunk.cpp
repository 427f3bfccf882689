#include "tools/import/row_chunk.hpp"

#include <bit>

#include "events/bit_runs.hpp"

// The bytes hold a heading for each column, then the columns, then room for a wide access to the last number.

namespace tuos {
namespace {

struct ChunkHeading {
  std::uint64_t least = 0;
  std::uint32_t offset = 0;
  std::uint16_t width = 0;
  std::uint16_t rows = 0;
};

ChunkHeading heading_in(const std::string& bytes, std::size_t column) {
  ChunkHeading heading;
  std::memcpy(&heading, &bytes[column * sizeof heading], sizeof heading);
  return heading;
}

}  // namespace

std::string RowChunk::pack(std::span<const std::int64_t> columns, std::size_t stride, std::size_t rows) {
  std::vector<ChunkHeading> headings(columns.size() / stride);
  std::size_t size = headings.size() * sizeof(ChunkHeading);
  for (std::size_t i = 0; i < headings.size(); ++i) {
    const auto [least, most] = least_and_most(columns.subspan(i * stride, rows));
    const std::size_t width = (std::bit_width(static_cast<std::uint64_t>(most) - least) + 7) / 8;
    headings[i] = {static_cast<std::uint64_t>(least), static_cast<std::uint32_t>(size),
                   static_cast<std::uint16_t>(width), static_cast<std::uint16_t>(rows)};
    size += width * rows;
  }
  std::string bytes(size + sizeof(std::uint64_t), '\0');
  std::memcpy(bytes.data(), headings.data(), headings.size() * sizeof(ChunkHeading));
  for (std::size_t i = 0; i < headings.size(); ++i) {
    const ChunkHeading heading = headings[i];
    if (heading.width == 0) continue;
    char* out = &bytes[heading.offset];
#pragma GCC unroll 4
    for (const std::int64_t number : columns.subspan(i * stride, rows)) {
      const std::uint64_t distance = number - heading.least;
      std::memcpy(out, &distance, sizeof distance);
      out += heading.width;
    }
  }
  return bytes;
}

std::size_t RowChunk::size() const { return heading_in(bytes_, 0).rows; }

RowChunk::Numbers RowChunk::column(std::size_t index) const {
  const ChunkHeading heading = heading_in(bytes_, index);
  return {&bytes_[heading.offset], heading.width, heading.width == 8 ? ~0ULL : (1ULL << 8 * heading.width) - 1,
          heading.least};
}

}  // namespace tuos
