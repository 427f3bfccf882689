#pragma once

#include "tools/app/import/file_kind.hpp"

namespace tuos {

struct Header {
  const FileKind* kind = nullptr;  ///< It may be one of the unused kinds.
  std::vector<Heading> headings;
  std::size_t width = 0;        ///< Its cells, up to the last with any text.
  std::size_t least_width = 0;  ///< The cells that a row must have.
  bool ends_in_delimiter = false;
};

/// Finds the header at or below the current record, and with it the file's kind and delimiter. Leaves the
/// reader on it. Throws Unreadable, saying what is nearest, if there is none.
Header find_header(CsvReader& csv, ParsedFile& file);

}  // namespace tuos
