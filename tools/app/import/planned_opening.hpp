#pragma once

#include "domain/opening.hpp"
#include "tools/app/import/file_kind.hpp"

namespace tuos {

/// A final, written as its name or as its period, in the market of that name or of the column `market`.
RunId final_cell(Row& row, const char* column);

// A cycle's opening history as an import leaves it, so that all its files can come together.

std::optional<Run> opening_lines_of(Cycle cycle, const ImportContext& context);
std::optional<OpeningBalances> opening_balances_of(Cycle cycle, const ImportContext& context);

}  // namespace tuos
