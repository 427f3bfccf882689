#pragma once

#include "tools/app/import/file_kind.hpp"

namespace tuos {

// Which of the operator's runs a file comes from.

/// The innermost name that says decides, so a member of a zip may inherit from the zip.
inline Publication publication_of(std::string_view name) {
  while (!name.empty()) {
    const std::size_t slash = name.rfind('/');
    const std::string_view last = name.substr(slash + 1);
    if (same_letters(last.substr(0, 6), "DIPCEF")) break;
    if (same_letters(last.substr(0, 6), "DIPCER")) return Publication::provisional;
    if (same_letters(last.substr(0, 3), "RTD")) return Publication::dispatch;
    name = name.substr(0, slash == std::string_view::npos ? 0 : slash);
  }
  return Publication::final;
}

/// For a kind whose MKT_TYPE is this column.
template <int column>
std::string_view projection_in(const Row& row) {
  if (!row.has(column)) return {};
  const std::string_view type = row.cell(column).substr(0, 3);
  if (same_letters(type, "DAP")) return "a day-ahead projection (MKT_TYPE DAP), which is never settled on";
  if (same_letters(type, "HAP")) return "an hour-ahead projection (MKT_TYPE HAP), which is never settled on";
  if (same_letters(type, "WAP")) return "a week-ahead projection (MKT_TYPE WAP), which is never settled on";
  return {};
}

/// What a file's rows are taken as, where their content does not say.
inline Publication publication_said(const ParsedFile& file) {
  return file.options.publication.value_or(publication_of(file.source.name));
}

inline std::string publication_note(const ParsedFile& file, std::string_view rows) {
  return fmt::format(
      "{} taken as {} {}", rows, name_of(publication_said(file)),
      file.options.publication ? "because of --publication" : "because of the file's name; --publication overrides it");
}

}  // namespace tuos
