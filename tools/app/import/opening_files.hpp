#pragma once

#include "tools/app/import/file_kind.hpp"

namespace tuos {

RowReader open_opening_lines(ParsedFile& file);
RowReader open_opening_balances(ParsedFile& file);

std::optional<Moment> optional_moment(Row& row, const char* column);
/// The column `due`. A day alone means 15:00 (Rules 3.14.6).
std::optional<Moment> optional_due(Row& row);

}  // namespace tuos
