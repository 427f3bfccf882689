#pragma once

#include <cstddef>
#include <string>

namespace tuos {

constexpr std::size_t kibibyte = 1024;
constexpr std::size_t mebibyte = 1024 * kibibyte;
constexpr std::size_t gibibyte = 1024 * mebibyte;

constexpr std::size_t longest_row = 64 * kibibyte;
constexpr std::size_t longest_field = 4 * kibibyte;

/// How much one file may ask of an import. The defaults lie far above a national month, which is 1.6 GB of CSV.
struct Limits {
  std::size_t file = 64 * gibibyte;
  std::size_t archive = gibibyte;  ///< A zip or a workbook, which is held in memory.
  int nesting = 4;
  std::size_t members = 50'000;
  std::size_t unpacked = 64 * gibibyte;
  /// Beyond `unpacked_freely`, an archive may grow only this many times. Market data packs to about a tenth.
  std::size_t backlog = 200;
  std::size_t unpacked_freely = 64 * mebibyte;
  std::size_t facts = 2'000'000;  ///< Rows that are not interval values. An offer's row counts once for each day.
  std::size_t days = 4'000;       ///< Trading days in the whole import.
};

/// Ends the reading of a file and of everything packed in it.
struct PastLimit {
  std::string cause;
};

/// "64 KiB"
inline std::string size_text(std::size_t bytes) {
  if (bytes >= gibibyte) return std::to_string(bytes / gibibyte) + " GiB";
  return bytes >= mebibyte ? std::to_string(bytes / mebibyte) + " MiB" : std::to_string(bytes / kibibyte) + " KiB";
}

}  // namespace tuos
