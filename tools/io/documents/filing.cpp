#include "tools/io/documents/filing.hpp"

#include "tools/io/system/files.hpp"

namespace tuos {

std::string file_document(const Document& document, const WorkbookWriter& book, const std::string& folder,
                          const std::string& name) {
  make_folder(folder);
  const std::string stem = folder + "/" + name;
  write_file(stem + ".csv", document.body.data.csv());
  write_file(stem + ".xlsx", book.bytes());
  write_file(stem + ".html", html_of(document));
  write_file(stem + ".pdf", pdf_of(document));
  return "Wrote " + stem + ".pdf, and the same as .html, .xlsx and .csv.";
}

}  // namespace tuos
