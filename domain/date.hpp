#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace tuos {

/// A calendar day in the Philippines.
struct Date {
  std::int32_t days = 0;  ///< Since 1970-01-01.

  /// Empty unless the day exists and lies in the years 1900 to 2999.
  static std::optional<Date> of(int year, int month, int day);
  /// Reads exactly `2026-06-25`.
  static std::optional<Date> parse(std::string_view text);

  int year() const;
  int month() const;
  int day_of_month() const;
  int weekday() const;  ///< Monday is 1, Sunday 7.
  std::string text() const;

  Date operator+(int count) const { return {days + count}; }
  Date operator-(int count) const { return {days - count}; }
  int operator-(Date other) const { return days - other.days; }
  Date& operator++() { return *this = *this + 1; }
  auto operator<=>(const Date&) const = default;
};

/// Stand for a blank `from` and a blank `to`.
constexpr Date dawn{-100'000};
constexpr Date eternity{1'000'000};

/// The first and the last year of the calendar are what programs write for no date, and their periods have no
/// neighbours. Nothing is traded or done in them.
inline bool is_plausible(Date day) { return day.year() > 1900 && day.year() < 2999; }

/// Days from `from` to `to`, both included.
struct DateRange {
  Date from = dawn;
  Date to = eternity;

  bool contains(Date day) const { return from <= day && day <= to; }
  bool overlaps(DateRange other) const { return from <= other.to && other.from <= to; }
  bool operator==(const DateRange&) const = default;
};

/// The last day of a window of `months` that dates from `event`. The window opens the day after (Rules 9.2.1.2(a))
/// and closes as the same day of the month begins, or as the month ends if it has no such day (Rules 9.2.1.1(c)).
Date last_day_within_months(Date event, int months);

}  // namespace tuos
