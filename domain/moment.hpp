#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "domain/date.hpp"

namespace tuos {

/// An instant. It is always read and written in Philippine Standard Time, UTC+8 (Rules 9.2.1.1(e)).
struct Moment {
  std::int64_t microseconds = 0;  ///< Since 1970-01-01 00:00 UTC.

  static Moment of(Date day, int second_of_day = 0);
  /// Reads `2026-07-13`, `2026-07-13 14:00` or `2026-07-13 14:00:30`; `T` may stand for the space.
  static std::optional<Moment> parse(std::string_view text);

  Date date() const;
  int second_of_day() const;
  std::string text() const;          ///< `2026-07-13 14:00`
  std::string precise_text() const;  ///< `2026-07-13T14:00:30.000000+08:00`

  auto operator<=>(const Moment&) const = default;
};

/// Later than any time. It has no date.
constexpr Moment never{INT64_MAX};

}  // namespace tuos
