#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// A workbook stores a binary fraction for each number, date and time, and only the cell's format tells which it is.
// These work on its decimal digits, so no floating point is involved.

namespace tuos {

struct NumberFormat {
  enum class Shows : std::uint8_t { number, percent, date, time };
  Shows shows = Shows::number;
  std::size_t least_digits = 0;  ///< For a format like 00000, which keeps the leading zeros of a name.

  /// One of the formats that a workbook need not spell out (ECMA-376 part 1, 18.8.30).
  static NumberFormat built_in(std::int64_t id);
  static NumberFormat of(std::string_view code);
};

/// What was typed into the cell: a plain number to the 15 digits that spreadsheets keep, `6.25%`, or an ISO date and
/// time to the second. Empty if `stored` is no number, or is so large that digits were lost.
std::optional<std::string> typed_value(std::string_view stored, NumberFormat format, bool dates_from_1904);

}  // namespace tuos
