#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "tools/app/import/file_kind.hpp"

namespace tuos {

using ParsedFiles = std::vector<std::unique_ptr<ParsedFile>>;

/// Reads one table, a workbook, or a zip of any of these. Each table's source is named by the way to it, like
/// `outer.zip/inner.csv`, and has the SHA-256 of the whole stream. Whatever is wrong ends up in their problems.
ParsedFiles parse_stream(const ByteStream& stream, const std::string& path, const ReadOptions& options, Spool& spool);

/// The same for a file on disk. `progress` hears of the bytes as they are read.
ParsedFiles parse_file(const std::string& path, const ReadOptions& options, Spool& spool,
                       const std::function<void(std::size_t)>& progress);

}  // namespace tuos
