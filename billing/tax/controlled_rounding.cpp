#include "billing/tax/controlled_rounding.hpp"

#include <algorithm>
#include <deque>
#include <numeric>
#include <stdexcept>

#include "domain/errors.hpp"

namespace tuos {
namespace {

enum class Cell : std::uint8_t { whole, down, up };

/// Every cell starts rounded down. Each row then rounds up, as many cells as it misses, in the columns that miss most.
class Rounder {
 public:
  Rounder(const std::vector<Money>& rows, const std::vector<Money>& columns)
      : width_(columns.size()), column_misses_(columns) {
    const Money total = std::accumulate(rows.begin(), rows.end(), Money{});
    if (total != std::accumulate(columns.begin(), columns.end(), Money{}))
      throw Discrepancy("the amounts to allocate do not balance; run {} and {}", advice(Op::verify),
                        advice(Op::replay));
    std::vector<Money> row_misses = rows;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      for (std::size_t column = 0; column < width_; ++column) {
        const Quotient exact =
            total.zero() ? Quotient{} : multiply_divide(rows[row].units, columns[column].units, total.units);
        cells.push_back({narrow(exact.whole)});
        states_.push_back(exact.remainder == 0 ? Cell::whole : Cell::down);
        row_misses[row] -= cells.back();
        column_misses_[column] -= cells.back();
      }
    }
    for (std::size_t row = 0; row < rows.size(); ++row) fill(row, static_cast<std::size_t>(row_misses[row].units));
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i].units += states_[i] == Cell::up ? 1 : 0;
  }

  std::vector<Money> cells;

 private:
  Cell& state(std::size_t row, std::size_t column) { return states_[row * width_ + column]; }

  void fill(std::size_t row, std::size_t count) {
    std::vector<std::pair<std::int64_t, std::size_t>> open;
    for (std::size_t column = 0; column < width_; ++column) {
      if (state(row, column) == Cell::down && column_misses_[column].positive())
        open.emplace_back(-column_misses_[column].units, column);
    }
    const std::size_t direct = std::min(count, open.size());
    std::nth_element(open.begin(), open.begin() + static_cast<std::ptrdiff_t>(direct), open.end());
    for (std::size_t i = 0; i < direct; ++i) {
      state(row, open[i].second) = Cell::up;
      --column_misses_[open[i].second].units;
    }
    for (std::size_t i = direct; i < count; ++i) make_room(row);
  }

  /// Cells with whole values can leave a row stuck. It then takes a full column from an earlier row, which takes
  /// another in turn, until one has room. The exact values are a solution in fractions, so such a chain always exists.
  void make_room(std::size_t stuck) {
    constexpr auto none = static_cast<std::size_t>(-1);
    std::vector<std::size_t> taken_by(width_, none);
    std::vector<std::size_t> gives_up(stuck + 1, none);
    for (std::deque<std::size_t> rows{stuck}; !rows.empty(); rows.pop_front()) {
      for (std::size_t column = 0; column < width_; ++column) {
        if (taken_by[column] != none || state(rows.front(), column) != Cell::down) continue;
        taken_by[column] = rows.front();
        if (column_misses_[column].positive()) {
          --column_misses_[column].units;
          for (std::size_t at = column; at != none; at = gives_up[taken_by[at]]) {
            const std::size_t row = taken_by[at];
            state(row, at) = Cell::up;
            if (gives_up[row] != none) state(row, gives_up[row]) = Cell::down;
          }
          return;
        }
        for (std::size_t row = 0; row < stuck; ++row) {
          if (gives_up[row] != none || state(row, column) != Cell::up) continue;
          gives_up[row] = column;
          rows.push_back(row);
        }
      }
    }
    throw std::logic_error("the allocation cannot be rounded");
  }

  std::size_t width_;
  std::vector<Money> column_misses_;
  std::vector<Cell> states_;
};

}  // namespace

std::vector<Money> round_table(const std::vector<Money>& rows, const std::vector<Money>& columns) {
  return std::move(Rounder(rows, columns).cells);
}

}  // namespace tuos
