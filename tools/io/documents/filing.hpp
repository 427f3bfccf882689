#pragma once

#include "tools/io/documents/document.hpp"
#include "tools/io/documents/workbook_writer.hpp"

namespace tuos {

/// Writes a report into a folder as `name` with .pdf, .html, .xlsx and .csv. Returns a sentence that says so.
std::string file_document(const Document& document, const WorkbookWriter& book, const std::string& folder,
                          const std::string& name);

/// The name itself if a file can have it. A longer one is cut short, and ends in `~` and a digest of the whole.
std::string fitted_file_name(const std::string& name);

}  // namespace tuos
