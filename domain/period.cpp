#include "domain/period.hpp"

#include "domain/errors.hpp"

namespace tuos {
namespace {
constexpr int closing_day = 25;
}

std::optional<Period> Period::parse(std::string_view text) {
  const auto day = Date::parse(std::string(text) + "-01");
  if (!day) return std::nullopt;
  return containing(*day);
}

Period Period::containing(Date day) {
  return Period{day.year(), day.month()}.plus(day.day_of_month() > closing_day ? 1 : 0);
}

Date Period::last_day() const {
  const auto day = Date::of(year, month, closing_day);
  if (!day) throw Refusal("the period {} is outside the years 1900 to 2999", text());
  return *day;
}

std::vector<Date> Period::days() const {
  std::vector<Date> result;
  for (Date day = first_day(), last = last_day(); day <= last; ++day) result.push_back(day);
  return result;
}

Period Period::plus(int months) const {
  const int index = year * 12 + month - 1 + months;
  return {index / 12, index % 12 + 1};
}

std::vector<Date> days_of(Period period, std::optional<Date> only) {
  if (!only) return period.days();
  if (period.range().contains(*only)) return {*only};
  throw Refusal("{} is in the period {}; {} runs from {} to {}", only->text(), Period::containing(*only).text(),
                period.text(), period.first_day().text(), period.last_day().text());
}

std::string Period::text() const { return fmt::format("{:04}-{:02}", year, month); }

}  // namespace tuos
