#include "tools/server/public_folder.hpp"

#include <fcntl.h>
#include <filesystem>

#include "tools/io/documents/publication_folder.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {

HttpResponse answer_publicly(const std::string& folder, const std::string& path) {
  // The pages' links are relative.
  if (path == public_prefix) return {.status = 303, .headers = {{"Location", std::string(public_prefix) + "/"}}};
  const std::string name = path.substr(public_prefix.size() + 1) + (path.ends_with('/') ? "index.html" : "");
  const std::string whole = folder + "/" + name;
  if (!is_published_path(folder, name) || !std::filesystem::is_regular_file(whole))
    return {404, "text/plain; charset=utf-8", "Nothing is published at this address.\n"};
  const char* type = name.ends_with(".html")  ? "text/html; charset=utf-8"
                     : name.ends_with(".css") ? "text/css"
                     : name.ends_with(".csv") ? "text/csv; charset=utf-8"
                                              : "application/json";
  return {.type = type, .more = [file = std::make_shared<File>(whole, O_RDONLY)] {
            std::string piece(std::size_t{64} * 1024, '\0');
            piece.resize(file->read(piece.data(), piece.size()));
            return piece;
          }};
}

}  // namespace tuos
