#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "domain/date.hpp"

namespace tuos {

/// A billing period, named by the month in which it ends: 2026-06 runs from 26 May to 25 June (Rules, glossary).
struct Period {
  int year = 2006;
  int month = 7;

  static std::optional<Period> parse(std::string_view text);
  static Period containing(Date day);

  Date first_day() const { return plus(-1).last_day() + 1; }
  Date last_day() const;
  DateRange range() const { return {first_day(), last_day()}; }
  std::vector<Date> days() const;
  Period plus(int months) const;
  /// The market's own count, in which 2006-07 is the first period.
  int number() const { return 12 * (year - 2006) + month - 6; }
  std::string text() const;

  auto operator<=>(const Period&) const = default;
};

/// The period's days, or just the one given. Refuses a day of another period.
std::vector<Date> days_of(Period period, std::optional<Date> only);

}  // namespace tuos
