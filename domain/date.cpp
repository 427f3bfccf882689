#include "domain/date.hpp"

#include <date/date.h>
#include <fmt/core.h>

namespace tuos {
namespace {

date::sys_days point(Date day) { return date::sys_days(date::days(day.days)); }
Date date_of(date::sys_days day) { return {static_cast<std::int32_t>(day.time_since_epoch().count())}; }

int number(std::string_view digits) {
  int value = 0;
  for (const char c : digits) {
    if (c < '0' || c > '9') return -1;
    value = value * 10 + (c - '0');
  }
  return value;
}

}  // namespace

std::optional<Date> Date::of(int year, int month, int day) {
  if (year < 1900 || year > 2999 || month < 1 || month > 12 || day < 1 || day > 31) return std::nullopt;
  const auto civil = date::year(year) / month / day;
  if (!civil.ok()) return std::nullopt;
  return date_of(civil);
}

std::optional<Date> Date::parse(std::string_view text) {
  if (text.size() != 10 || text[4] != '-' || text[7] != '-') return std::nullopt;
  return of(number(text.substr(0, 4)), number(text.substr(5, 2)), number(text.substr(8, 2)));
}

int Date::year() const { return static_cast<int>(date::year_month_day(point(*this)).year()); }
int Date::month() const { return static_cast<int>(unsigned{date::year_month_day(point(*this)).month()}); }
int Date::day_of_month() const { return static_cast<int>(unsigned{date::year_month_day(point(*this)).day()}); }
int Date::weekday() const { return static_cast<int>(date::weekday(point(*this)).iso_encoding()); }
std::string Date::text() const { return fmt::format("{:04}-{:02}-{:02}", year(), month(), day_of_month()); }

Date last_day_within_months(Date event, int months) {
  const auto closes = date::year_month_day(point(event + 1)) + date::months(months);
  return closes.ok() ? date_of(closes) - 1 : date_of(closes.year() / closes.month() / date::last);
}

}  // namespace tuos
