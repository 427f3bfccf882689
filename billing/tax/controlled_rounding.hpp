#pragma once

#include <vector>

#include "domain/units.hpp"

namespace tuos {

/// Spreads each row's total over the columns in proportion to their totals, so that every row and every column adds up
/// exactly and every cell is its exact value rounded down or up. Needs totals >= 0 with the same sum both ways.
///
/// Which way a cell goes depends on all the rows before it, so that is found for each. Its amount is worked out only
/// when it is asked for.
class RoundedTable {
 public:
  RoundedTable() = default;
  RoundedTable(std::vector<Money> rows, std::vector<Money> columns);

  Money at(std::size_t row, std::size_t column) const {
    return {share(row, column).first + (cells_[row * columns_.size() + column] == Cell::up ? 1 : 0)};
  }

 private:
  enum class Cell : std::uint8_t { whole, down, up };

  /// The exact value rounded down, and whether that is the exact value.
  std::pair<std::int64_t, bool> share(std::size_t row, std::size_t column) const {
    const auto size = static_cast<std::uint64_t>(columns_[column].units);
    // The quotient or one less. The remainder is below twice the total, and so is right modulo 2^64.
    const auto nearly = static_cast<std::uint64_t>(UnsignedWide{fractions_[row]} * size >> 64);
    const std::uint64_t remainder = static_cast<std::uint64_t>(rows_[row].units) * size - nearly * total_;
    return {nearly + (remainder >= total_ ? 1 : 0), remainder == 0 || remainder == total_};
  }

  Cell& cell(std::size_t row, std::size_t column) { return cells_[row * columns_.size() + column]; }
  void fill(std::size_t row, std::size_t count, std::vector<Money>& column_misses);
  void make_room(std::size_t stuck, std::vector<Money>& column_misses);

  std::vector<Money> rows_;
  std::vector<Money> columns_;
  std::uint64_t total_ = 1;
  std::vector<std::uint64_t> fractions_;  ///< Each row's part of the total, in 2^-64.
  std::vector<Cell> cells_;
};

}  // namespace tuos
