#pragma once

#include <vector>

#include "domain/units.hpp"

namespace tuos {

/// Spreads each row's total over the columns in proportion to their totals, so that every row and every column adds up
/// exactly and every cell is its exact value rounded down or up. Needs totals >= 0 with the same sum both ways.
/// Returns the cells row by row.
std::vector<Money> round_table(const std::vector<Money>& rows, const std::vector<Money>& columns);

}  // namespace tuos
