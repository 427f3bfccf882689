#pragma once

#include <memory>
#include <string>
#include <vector>

#include "tools/app/import/import.hpp"

namespace tuos {

using ParsedFiles = std::vector<std::unique_ptr<ParsedFile>>;

/// Reads one table, a workbook, or a zip of any of these. Each table's source is named by the way to it, like
/// `outer.zip/inner.csv`, and has the SHA-256 of the whole stream. Whatever is wrong ends up in their problems.
ParsedFiles parse_stream(const ByteStream& stream, const std::string& path, const ReadOptions& options, Spool& spool);

/// Parses the files that a request names, and those in the folders that it names, in order of path. Warns in `receipt`
/// of any that it skips. The spool must outlive them.
ParsedFiles read_files(const ImportRequest& request, unsigned threads, Spool& spool, Report& receipt);

/// Those same files, for a proposal to hold. There are none if they are too large for that, or cannot be read twice.
std::vector<Attachment> attachments_of(const ImportRequest& request);
std::vector<Attachment> attachments_of(const Upload& upload);

}  // namespace tuos
