#pragma once

#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <vector>

namespace tuos {

/// Rows of numbers, packed column by column. A column of a few even runs, as a file's nodes and times mostly are, is
/// kept as those runs. In any other, each number is its distance from the least, in as many bytes as the largest needs.
/// The bytes are never stored.
class RowChunk {
 public:
  /// From columns that begin `stride` apart, each with `rows` numbers. Needs from 1 to 65,535 rows.
  static std::string pack(std::span<const std::int64_t> columns, std::size_t stride, std::size_t rows);

  explicit RowChunk(std::string bytes);

  struct Numbers {
    std::int64_t operator[](std::size_t row) const {
      std::uint64_t word = 0;
      std::memcpy(&word, first + row * width, sizeof word);
      return static_cast<std::int64_t>(least + (word & mask));
    }

    const char* first = nullptr;
    std::size_t width = 0;
    std::uint64_t mask = 0;
    std::uint64_t least = 0;
  };

  std::size_t size() const;
  /// Valid while the chunk stays where it is.
  Numbers column(std::size_t index) const;

 private:
  std::size_t unrolled_before(std::size_t column) const;

  std::string bytes_;
  std::vector<std::uint64_t> unrolled_;  ///< The columns of runs, one after another.
};

}  // namespace tuos
