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

inline const Message* projection_named(std::string_view type) {
  static const Message day = "a day-ahead projection (MKT_TYPE DAP), which is never settled on";
  static const Message hour = "an hour-ahead projection (MKT_TYPE HAP), which is never settled on";
  static const Message week = "a week-ahead projection (MKT_TYPE WAP), which is never settled on";
  if (same_letters(type, "DAP")) return &day;
  if (same_letters(type, "HAP")) return &hour;
  return same_letters(type, "WAP") ? &week : nullptr;
}

/// For a kind whose MKT_TYPE is this column.
template <int column>
const Message* projection_in(const Row& row) {
  return row.has(column) && !row.cell(column).empty() ? projection_named(row.cell(column).substr(0, 3)) : nullptr;
}

/// What a file's rows are taken as, where their content does not say.
inline Publication publication_said(const ParsedFile& file) {
  return file.options.publication.value_or(publication_of(file.source.name));
}

inline Message publication_note(const ParsedFile& file, std::string_view rows) {
  if (file.options.is_our_own) return fmt::format("{} taken as those that the operator settled on", rows);
  const Message option = input("publication");
  return compose("{} taken as {} because of {}", rows, name_of(publication_said(file)),
                 file.options.publication ? option : compose("the file's name; {} overrides it", option));
}

}  // namespace tuos
