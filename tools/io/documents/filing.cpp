#include "tools/io/documents/filing.hpp"

#include "events/bytes.hpp"
#include "events/sha256.hpp"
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

std::string fitted_file_name(const std::string& name) {
  constexpr std::size_t longest = 255;
  if (name.size() <= longest) return name;
  // Well short of the limit, since on Windows that is for the whole path.
  std::size_t kept = 96;
  if (const std::size_t escape = name.rfind('%', kept); escape != std::string::npos && escape + 3 > kept) kept = escape;
  return name.substr(0, kept) + "~" + to_hex(sha256({name})).substr(0, 16);
}

}  // namespace tuos
