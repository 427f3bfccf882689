#pragma once

#include "tools/app/import/import.hpp"
#include "tools/app/import/parse_file.hpp"

namespace tuos {

/// Parses the files that a request names, and those in the folders that it names, in order of path. Warns in `receipt`
/// of any that it skips. The spool must outlive them.
ParsedFiles read_files(const ImportRequest& request, unsigned threads, Spool& spool, Report& receipt);

}  // namespace tuos
