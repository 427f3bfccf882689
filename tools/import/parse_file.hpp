#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "tools/import/file_kind.hpp"

namespace tuos {

using ParsedFiles = std::vector<std::unique_ptr<ParsedFile>>;

/// Reads one table into `file`, whose path and source name are set. Whatever is wrong ends up in its problems.
void parse_table(ByteStream stream, const ReadOptions& options, ParsedFile& file);

/// Reads a file on disk: one table, or a zip of tables and zips. Each table's source is named by the way to it, like
/// `outer.zip/inner.csv`, and has the SHA-256 of the file on disk. `progress` hears of the bytes as they are read.
ParsedFiles parse_file(const std::string& path, const ReadOptions& options, Spool& spool,
                       const std::function<void(std::size_t)>& progress);

/// Whether a file that was found in a folder or a zip, rather than named by the user, is meant to be read.
bool looks_like_input(std::string_view name);

/// Whether it is the litter of an editor or an operating system, and so not worth a warning.
bool is_hidden(std::string_view path);

}  // namespace tuos
