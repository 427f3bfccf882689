#include "tools/documents/filing.hpp"

#include "tools/system/files.hpp"

namespace tuos {

std::string file_paper(const Paper& paper, const WorkbookWriter& book, const std::string& folder,
                       const std::string& name) {
  make_folder(folder);
  const std::string stem = folder + "/" + name;
  write_file(stem + ".csv", paper.body.data.csv());
  write_file(stem + ".xlsx", book.bytes());
  write_file(stem + ".html", html_of(paper));
  write_file(stem + ".pdf", pdf_of(paper));
  return "Wrote " + stem + ".pdf, and the same as .html, .xlsx and .csv.";
}

}  // namespace tuos
