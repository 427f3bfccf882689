#include "domain/moment.hpp"

#include <date/date.h>
#include <fmt/core.h>

namespace tuos {
namespace {

constexpr std::int64_t second = 1'000'000;
constexpr std::int64_t whole_day = 86'400 * second;
constexpr std::int64_t utc_offset = 8 * second * 3600;

std::int64_t into_day(Moment moment) { return (moment.microseconds % whole_day + whole_day + utc_offset) % whole_day; }

}  // namespace

Moment Moment::of(Date day, int second_of_day) { return {day.days * whole_day + second_of_day * second - utc_offset}; }

std::optional<Moment> Moment::parse(std::string_view text) {
  const auto day = Date::parse(text.substr(0, 10));
  if (!day || (text.size() != 10 && text.size() != 16 && text.size() != 19)) return std::nullopt;
  int seconds = 0;
  int unit = 3600;
  for (std::size_t at = 10; at < text.size(); at += 3, unit /= 60) {
    const bool separated = at == 10 ? text[at] == ' ' || text[at] == 'T' : text[at] == ':';
    const int tens = text[at + 1] - '0';
    const int ones = text[at + 2] - '0';
    if (!separated || tens < 0 || tens > 5 || ones < 0 || ones > 9) return std::nullopt;
    seconds += (tens * 10 + ones) * unit;
  }
  if (seconds > 86'400) return std::nullopt;
  return of(*day, seconds);
}

Date Moment::date() const {
  return {static_cast<std::int32_t>((microseconds - into_day(*this) + utc_offset) / whole_day)};
}

int Moment::second_of_day() const { return static_cast<int>(into_day(*this) / second); }

std::string Moment::text() const {
  return fmt::format("{} {:02}:{:02}", date().text(), second_of_day() / 3600, second_of_day() / 60 % 60);
}

std::string Moment::precise_text() const {
  const date::sys_time<std::chrono::microseconds> local(std::chrono::microseconds(microseconds + utc_offset));
  return date::format(std::locale::classic(), "%FT%T+08:00", local);
}

}  // namespace tuos
