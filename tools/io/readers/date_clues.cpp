#include "tools/io/readers/date_clues.hpp"

namespace tuos {
namespace {

void stretch_to(DateRange& range, Date day) { range = {std::min(range.from, day), std::max(range.to, day)}; }

/// The day that the text begins with, as 20260625 or 2026-06-25.
std::optional<Date> leading_date(std::string_view text) {
  if (const auto dashed = Date::parse(text.substr(0, 10))) return dashed;
  if (text.size() < 8) return std::nullopt;
  return Date::parse(joined(std::array{text.substr(0, 4), text.substr(4, 2), text.substr(6, 2)}, "-"));
}

/// `6/7/2026 12:05:00 AM`, `06/07/2026 12:05:00 AM`, or at midnight the date alone. Day-first settings that keep AM
/// and PM pad only the month, as in `7/06/2026`.
bool has_operators_spelling(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos || (slash == 1 && text[2] == '0')) return false;
  return text.ends_with(":00 AM") || text.ends_with(":00 PM") || text.find(':') == std::string_view::npos;
}

}  // namespace

DateClues::DateClues(std::string_view file_name, bool original_header) : original_header_(original_header) {
  for (std::size_t at = 0; at < file_name.size(); ++at) {
    if (at > 0 && file_name[at - 1] >= '0' && file_name[at - 1] <= '9') continue;
    if (const auto day = leading_date(file_name.substr(at))) stretch_to(named_, *day);
  }
}

void DateClues::see(std::string_view text, Date month_first, Date day_first) {
  stretch_to(month_first_, month_first);
  stretch_to(day_first_, day_first);
  if (month_first != day_first) original_spelling_ = original_spelling_ && has_operators_spelling(text);
}

/// A trading day ends on the next date, and a file may be named by either.
std::optional<DateOrder> DateClues::by_name() const {
  const DateRange near{named_.from - 1, named_.to + 1};
  const auto fits = [&](DateRange days) { return near.contains(days.from) && near.contains(days.to); };
  if (fits(month_first_) == fits(day_first_)) return std::nullopt;
  return fits(month_first_) ? DateOrder::month_first : DateOrder::day_first;
}

/// Neighbouring days lie months apart if they are read in the wrong order.
std::optional<DateOrder> DateClues::by_closeness() const {
  const int if_month_first = month_first_.to - month_first_.from;
  const int if_day_first = day_first_.to - day_first_.from;
  if (std::max(if_month_first, if_day_first) <= 2 * std::min(if_month_first, if_day_first)) return std::nullopt;
  return if_month_first < if_day_first ? DateOrder::month_first : DateOrder::day_first;
}

bool DateClues::bear_out_month_first() const {
  return !any_says(DateOrder::day_first) &&
         (any_says(DateOrder::month_first) || original_header_ || original_spelling_);
}

bool DateClues::prove_month_first() const {
  return original_header_ && any_says(DateOrder::month_first) && !any_says(DateOrder::day_first);
}

}  // namespace tuos
