#pragma once

#include "tools/app/import/file_kind.hpp"

namespace tuos {

/// Reads one table into `file`, whose path and source name are set. Whatever is wrong ends up in its problems, except
/// that PastLimit is thrown.
void parse_table(ByteStream stream, const ReadOptions& options, ParsedFile& file,
                 CsvReader::Origin origin = CsvReader::Origin::text);

}  // namespace tuos
