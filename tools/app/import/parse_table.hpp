#pragma once

#include "tools/app/import/file_kind.hpp"

namespace tuos {

/// Reads one table into `file`, whose path and source name are set. What is wrong in a row ends up in its problems.
/// Throws Unreadable and PastLimit.
void parse_table(CsvReader& csv, const ReadOptions& options, ParsedFile& file);

}  // namespace tuos
