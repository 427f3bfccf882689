#pragma once

#include "tools/documents/paper.hpp"
#include "tools/documents/workbook_writer.hpp"

namespace tuos {

/// Writes a report into a folder as `name` with .pdf, .html, .xlsx and .csv. Returns a sentence that says so.
std::string file_paper(const Paper& paper, const WorkbookWriter& book, const std::string& folder,
                       const std::string& name);

}  // namespace tuos
