#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "domain/moment.hpp"
#include "domain/names.hpp"

namespace tuos {

enum class DateOrder : std::uint8_t { month_first, day_first };
constexpr auto names_of(DateOrder /*tag*/) { return name_list("mdy", "dmy"); }

/// What a text means if its month comes first, and if its day does. They are equal where the order does not matter.
struct SpelledTime {
  std::optional<Moment> month_first;
  std::optional<Moment> day_first;
  /// All three parts are short numbers, so the last was only supposed to be a year from 2000.
  bool short_year = false;
};

/// Reads 2026-06-25, 2026/6/25, 20260625, 6/25/2026, 25.06.2026, 25-Jun-2026 or June 25, 2026, then perhaps a time:
/// 17:05, 17:05:00.000, 5:05 PM or 24:00, then perhaps Z or +08:00. With no zone it is Philippine time.
SpelledTime parse_spelled_time(std::string_view text);

}  // namespace tuos
