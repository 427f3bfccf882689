#pragma once

#include "tools/app/import/header.hpp"
#include "tools/app/import/plan.hpp"

// A bank's statements, from their files to their events.
namespace tuos {

/// Reads a text that begins so, if it is a bank's statement. Other XML is marked as skipped. Returns whether it was
/// either. `file` is asked for only then.
bool take_bank_text(std::string_view start, const ByteStream& text, const std::function<ParsedFile&()>& file);

/// If the reader is on the header of a layout that is on record: its columns. It then sets the file's account and
/// order of dates. `titles` is the text above it, which tells between accounts whose layouts are alike.
std::optional<Header> bank_layout_header(const CsvReader& csv, const std::string& titles, ParsedFile& file);

/// The statements and entries of the files that the log lacks.
Plan plan_bank_statements(const ParsedFiles& files, const ImportContext& context);

/// A file's booked entries, with no database. `layouts` names a Bank layouts file, or is blank.
Report show_bank_file(const std::string& path, const std::string& layouts, ReadOptions options);

}  // namespace tuos
