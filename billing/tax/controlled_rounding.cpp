#include "billing/tax/controlled_rounding.hpp"

#include <algorithm>
#include <deque>
#include <numeric>
#include <stdexcept>

#include "domain/errors.hpp"

namespace tuos {

RoundedTable::RoundedTable(std::vector<Money> rows, std::vector<Money> columns)
    : rows_(std::move(rows)), columns_(std::move(columns)), cells_(rows_.size() * columns_.size()) {
  const Money total = std::accumulate(rows_.begin(), rows_.end(), Money{});
  if (total != std::accumulate(columns_.begin(), columns_.end(), Money{}))
    throw Discrepancy("the amounts to allocate do not balance; run {} and {}", advice(Op::verify), advice(Op::replay));
  total_ = std::max<std::int64_t>(total.units, 1);
  for (const Money row : rows_)
    fractions_.push_back(std::min<UnsignedWide>((static_cast<UnsignedWide>(row.units) << 64) / total_, UINT64_MAX));
  // Every cell starts rounded down.
  std::vector<Money> row_misses = rows_;
  std::vector<Money> column_misses = columns_;
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      const auto [least, is_exact] = share(row, column);
      cell(row, column) = is_exact ? Cell::whole : Cell::down;
      row_misses[row].units -= least;
      column_misses[column].units -= least;
    }
  }
  for (std::size_t row = 0; row < rows_.size(); ++row)
    fill(row, static_cast<std::size_t>(row_misses[row].units), column_misses);
}

/// The row rounds up, as many cells as it misses, in the columns that miss most.
void RoundedTable::fill(std::size_t row, std::size_t count, std::vector<Money>& column_misses) {
  std::vector<std::pair<std::int64_t, std::size_t>> open;
  open.reserve(columns_.size());
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    if (cell(row, column) == Cell::down && column_misses[column].positive())
      open.emplace_back(-column_misses[column].units, column);
  }
  const std::size_t direct = std::min(count, open.size());
  std::nth_element(open.begin(), open.begin() + static_cast<std::ptrdiff_t>(direct), open.end());
  for (std::size_t i = 0; i < direct; ++i) {
    cell(row, open[i].second) = Cell::up;
    --column_misses[open[i].second].units;
  }
  for (std::size_t i = direct; i < count; ++i) make_room(row, column_misses);
}

/// Cells with whole values can leave a row stuck. It then takes a full column from an earlier row, which takes
/// another in turn, until one has room. The exact values are a solution in fractions, so such a chain always exists.
void RoundedTable::make_room(std::size_t stuck, std::vector<Money>& column_misses) {
  constexpr auto none = static_cast<std::size_t>(-1);
  std::vector<std::size_t> taken_by(columns_.size(), none);
  std::vector<std::size_t> gives_up(stuck + 1, none);
  for (std::deque<std::size_t> rows{stuck}; !rows.empty(); rows.pop_front()) {
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      if (taken_by[column] != none || cell(rows.front(), column) != Cell::down) continue;
      taken_by[column] = rows.front();
      if (column_misses[column].positive()) {
        --column_misses[column].units;
        for (std::size_t at = column; at != none; at = gives_up[taken_by[at]]) {
          const std::size_t row = taken_by[at];
          cell(row, at) = Cell::up;
          if (gives_up[row] != none) cell(row, gives_up[row]) = Cell::down;
        }
        return;
      }
      for (std::size_t row = 0; row < stuck; ++row) {
        if (gives_up[row] != none || cell(row, column) != Cell::up) continue;
        gives_up[row] = column;
        rows.push_back(row);
      }
    }
  }
  throw std::logic_error("the allocation cannot be rounded");
}

}  // namespace tuos
