#pragma once

#include <string>
#include <vector>

#include "tools/io/documents/table.hpp"

namespace tuos {

/// One file of a publication, on its way to the folder.
struct PublicFile {
  std::string name;
  std::string text;
  bool is_input = false;  ///< Whether a member's `import` takes it.
};

using PublicFiles = std::vector<PublicFile>;

/// A table with no rows gives no file.
inline void add_file(PublicFiles& files, std::string name, const Table& table, bool is_input = false) {
  if (!table.empty()) files.push_back({std::move(name), table.csv(), is_input});
}

}  // namespace tuos
