#pragma once

#include <map>
#include <string>

#include "domain/date.hpp"
#include "domain/names.hpp"

namespace tuos {

/// Working days: weekdays that are no holiday. Business days need no calendar, as the market opens every day.
class Calendar {
 public:
  void add_holiday(Date day, const std::string& name) { holidays_[day] = name; }

  /// The holiday's name, or null on any other day.
  const std::string* holiday(Date day) const { return find_in(holidays_, day); }

  const std::map<Date, std::string>& holidays() const { return holidays_; }

  bool is_working_day(Date day) const { return day.weekday() <= 5 && !holidays_.contains(day); }

  Date working_day_from(Date day) const {
    while (!is_working_day(day)) ++day;
    return day;
  }

  /// Counts from the day after `day` (Rules 9.2.1.2(a)).
  Date add_working_days(Date day, int count) const {
    for (int i = 0; i < count; ++i) day = working_day_from(day + 1);
    return day;
  }

  Date subtract_working_days(Date day, int count) const {
    while (count > 0) {
      day = day - 1;
      if (is_working_day(day)) --count;
    }
    return day;
  }

  /// Whether any holiday is loaded for the year of `day`. If none is, its working days are a guess.
  bool covers(Date day) const {
    const auto next = holidays_.lower_bound(*Date::of(day.year(), 1, 1));
    return next != holidays_.end() && next->first.year() == day.year();
  }

 private:
  std::map<Date, std::string> holidays_;
};

}  // namespace tuos
