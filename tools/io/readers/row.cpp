#include "tools/io/readers/row.hpp"

#include <algorithm>

#include "domain/text.hpp"

namespace tuos {
namespace {

Message encoding_advice() { return "; if the file is from Windows, add " + input("encoding", "windows-1252"); }

Message date_order_advice() { return compose("add {} or {}", input("date_order", "mdy"), input("date_order", "dmy")); }

}  // namespace

std::string plain_heading(std::string_view heading) {
  std::string result;
  for (const char c : heading) {
    if (c != ' ' && c != '_' && c != '-') result += ascii_lower(c);
  }
  return result;
}

std::string_view unguarded(std::string_view cell) {
  return cell.size() > 1 && cell[0] == '\'' && std::string_view("=+-@").find(cell[1]) != std::string_view::npos
             ? cell.substr(1)
             : cell;
}

Row::Row(const CsvReader& csv, std::vector<Heading> headings, std::string file, const ReadOptions& options,
         Problems& problems)
    : csv_(csv),
      headings_(std::move(headings)),
      file_(std::move(file)),
      problems_(problems),
      date_order_(options.date_order, DateOrder::month_first),
      decimal_mark_(options.decimal_mark, csv.delimiter() == ';' ? DecimalMark::comma : DecimalMark::point),
      trust_points_(csv.delimiter() == ',' && !csv.from_workbook() && options.decimal_mark != DecimalMark::comma),
      is_our_own_(options.is_our_own) {
  for (const Heading& each : headings_) first_place_ = std::min(first_place_, static_cast<std::size_t>(each.place));
}

const Heading& Row::find(std::string_view name) const {
  for (const Heading& each : headings_) {
    if (same_letters(each.name, name)) return each;
  }
  throw std::logic_error("no such column: " + std::string(name));
}

Problem Row::problem(Field field, const Message& cause, Finder finder) const {
  return {file_, line(), std::string(heading(field).name), cause, finder};
}

void Row::fail(Field field, const Message& cause, Finder finder) {
  ok_ = false;
  problems_.add(problem(field, cause, finder));
}

void Row::finish() {
  if (date_clues_ && date_clues_->bear_out_month_first()) date_order_.suggested(DateOrder::month_first);
  if (date_clues_ && date_clues_->prove_month_first() && date_order_.told() == DateOrder::day_first) {
    problems_.add(
        {file_, 0, "",
         "it is as the operator wrote it, with the month first; import it on its own, without " + input("date_order")});
  }
  for (const auto& ambiguity : {date_order_.unsettled(), decimal_mark_.unsettled()}) {
    if (ambiguity) problems_.add(*ambiguity);
  }
}

std::size_t Row::filled(std::size_t enough) const {
  std::size_t count = 0;
  for (int field = 0; field < std::ssize(headings_) && count < enough; ++field) {
    const std::string_view value = cell(field);
    count += value.empty() || value == "NA" ? 0 : 1;
  }
  return count;
}

bool Row::holds_mark(std::string_view word) const {
  const std::vector<std::string_view>& cells = csv_.cells();
  const std::size_t reach = filled(2) == 2 ? std::min(first_place_ + 1, cells.size()) : cells.size();
  return std::any_of(cells.begin(), cells.begin() + static_cast<std::ptrdiff_t>(reach),
                     [&](std::string_view value) { return same_letters(value, word); });
}

std::string_view Row::checked_id(Field field) {
  std::string_view value = text_cell(field);
  if (!value.empty() && value.size() <= 32 && std::ranges::all_of(value, [](char c) { return c >= ' ' && c <= '~'; }))
    return value;
  value = normal_ids_.emplace_front(normal_text(value));
  if (const std::string fault = fault_in_id(value); !fault.empty()) {
    fail(field,
         (value.empty() ? "it" : in_quotes(value)) + " " + fault + (is_storable_text(value) ? "" : encoding_advice()));
  }
  return value;
}

std::string Row::text(Field field) {
  std::string value = normal_text(text_cell(field));
  if (value.empty()) fail(field, "it is blank");
  if (value.size() > longest_field) fail(field, "it is longer than " + size_text(longest_field));
  if (!is_storable_text(value)) fail(field, in_quotes(value) + " is not UTF-8 text" + encoding_advice());
  return value;
}

void Row::refuse_negative(Field field) { fail(field, in_quotes(cell(field)) + " is negative, which it cannot be"); }

bool Row::says_yes(Field field) {
  const std::string_view value = cell(field);
  const auto is = [&](std::string_view word) { return same_letters(value, word); };
  if (is("yes") || is("y") || is("true") || is("1")) return true;
  if (!is("no") && !is("n") && !is("false") && !is("0")) fail(field, in_quotes(value) + " is not yes or no");
  return false;
}

Moment Row::moment_in(std::string_view value, Field field) {
  const auto [month_first, day_first, short_year] = parse_spelled_time(value);
  if (date_clues_ && month_first && day_first) date_clues_->see(value, month_first->date(), day_first->date());
  const bool year_is_last = date_order_.told() || (date_clues_ && month_first);
  if (short_year && (month_first || day_first) && !year_is_last) {
    fail(field, in_quotes(value) + " could have its year first or last; " + date_order_advice());
    return {};
  }
  std::optional<Moment> meant = month_first;
  if (month_first != day_first) {
    DateOrder order = month_first ? DateOrder::month_first : DateOrder::day_first;
    if (month_first && day_first) {
      order = date_order_.guess([&] {
        return problem(field, in_quotes(value) +
                                  " could have its month or its day first, and the file does not settle which; " +
                                  date_order_advice());
      });
    } else {
      date_order_.shown(order);
    }
    order = date_order_.told().value_or(order);
    meant = order == DateOrder::month_first ? month_first : day_first;
    if (!meant) {
      fail(field, in_quotes(value) + " is not a date in the order " + name_of(order) + "; see " + input("date_order"));
      return {};
    }
  }
  if (!meant) fail(field, in_quotes(value) + " is not a date or time; write it like 2026-06-25 or 2026-06-25 00:05");
  return meant.value_or(Moment{});
}

void Row::require_plausible(Date day, std::string_view value, Field field) {
  if (!is_plausible(day)) fail(field, in_quotes(value) + " is not in the years 1901 to 2998, so it cannot be meant");
}

Moment Row::moment(Field field) {
  const Moment time = moment_in(cell(field), field);
  require_plausible(time.date(), cell(field), field);
  return time;
}

Date Row::day_in(Field field, bool is_bounded) {
  const bool was_ok = std::exchange(ok_, true);
  const Moment start = is_bounded ? moment(field) : moment_in(cell(field), field);
  if (ok_ && start.second_of_day() != 0) fail(field, in_quotes(cell(field)) + " has a time of day, but must be a day");
  ok_ &= was_ok;
  return start.date();
}

DateRange Row::days() {
  const DateRange range{day_or("from", dawn), day_or("to", eternity)};
  if (ok_ && range.to < range.from) fail("to", range.to.text() + " is before the first day, " + range.from.text());
  return range;
}

Interval Row::interval_in(std::string_view value, Field field) {
  for (const int step : {0, 1}) {
    const int slot = (last_slot_ + step) % slots_per_day;
    if (value.empty() || !same_cell(value, known_times_[slot].first)) continue;
    last_slot_ = slot;
    step_ = step;
    return known_times_[slot].second;
  }
  const bool was_ok = std::exchange(ok_, true);
  const auto ending = Interval::ending(moment_in(value, field));
  if (ok_ && !ending) fail(field, in_quotes(value) + " is off the five-minute grid");
  if (ok_) require_plausible(ending->day, value, field);
  if (ok_) {
    const Interval previous = known_times_[last_slot_].second;
    if (doubtful_midnight_ == 0 && ending->slot == slots_per_day - 1 && known_times_.back().first != value &&
        previous.day == ending->day + 1 && previous.slot >= slots_per_day - 1 - slots_per_hour &&
        previous.slot < ending->slot)
      doubtful_midnight_ = line();
    last_slot_ = ending->slot;
    known_times_[last_slot_].first = value;
    known_times_[last_slot_].second = *ending;
  }
  ok_ &= was_ok;
  return known_times_[last_slot_].second;
}

std::string Row::plain(Field field) {
  const std::string_view value = cell(field);
  if (csv_.is_typed(value)) return std::string(value);
  const auto with_point = plain_number(value, DecimalMark::point);
  const auto with_comma = plain_number(value, DecimalMark::comma);
  if (with_point == with_comma || (trust_points_ && with_point && value.find(',') == std::string_view::npos)) {
    return with_point.value_or(std::string(value));
  }
  DecimalMark mark = with_point ? DecimalMark::point : DecimalMark::comma;
  const auto ambiguity = [&] {
    return problem(field, compose("{} could be read with a decimal point or a decimal comma, and the file does not "
                                  "settle which; add {} or {}",
                                  in_quotes(value), input("decimal", "point"), input("decimal", "comma")));
  };
  if (with_point && with_comma) {
    mark = decimal_mark_.guess(ambiguity);
  } else {
    decimal_mark_.shown(mark);
  }
  return (decimal_mark_.told().value_or(mark) == DecimalMark::point ? with_point : with_comma).value_or("?");
}

Exact Row::exact(Field field) {
  constexpr int first_decimals = 6;
  const bool was_ok = std::exchange(ok_, true);
  const std::size_t rounded_before = rounded_;
  const Wide rough =
      units(field, first_decimals, narrow(largest_amount.units * power_of_ten(first_decimals - Money::decimals)));
  const bool readable = std::exchange(ok_, ok_ && was_ok);
  const std::string text = !readable                                                 ? ""
                           : trust_points_ && parse_decimal(cell(field), 0).usable() ? std::string(cell(field))
                                                                                     : plain(field);
  const auto finely = [&](const std::string& part) {
    const ParsedDecimal parsed = parse_decimal(part, Exact::decimals);
    if (parsed.usable()) rounded_ = rounded_before + (parsed.outcome == ParsedDecimal::Outcome::rounded ? 1 : 0);
    return parsed;
  };
  if (const ParsedDecimal small = finely(text); small.usable()) return {small.units};
  // A larger one does not fit in 64 bits with all its decimals, so its two parts are read apart.
  const std::size_t point = text.find('.');
  if (point == std::string::npos || text.find_first_of("eE") != std::string::npos)
    return {rough * power_of_ten(Exact::decimals - first_decimals)};
  const Wide size = magnitude(parse_decimal(text.substr(0, point) + "0", 0).units / 10) * Exact::one +
                    finely("0" + text.substr(point) + "0").units;
  return {text.starts_with('-') ? -size : size};
}

std::int64_t Row::units(Field field, int decimals, std::int64_t largest) {
  using Outcome = ParsedDecimal::Outcome;
  const std::string_view value = cell(field);
  ParsedDecimal parsed;
  if (trust_points_) parsed = parse_decimal(value, decimals);
  if (parsed.outcome == Outcome::malformed) {
    parsed = parse_decimal(plain(field), decimals);
  } else if (!point_shown_ && value.find('.') != std::string_view::npos) {
    point_shown_ = true;
    decimal_mark_.shown(DecimalMark::point);
  }
  if (value.empty()) {
    fail(field, "it is blank, and a missing value is never taken as zero");
  } else if (parsed.outcome == Outcome::malformed) {
    fail(field, in_quotes(value) + " is not a number");
  } else if (parsed.outcome == Outcome::overflow || parsed.units > largest || parsed.units < -largest) {
    fail(field, fmt::format("overflow: {} is too large; the limit is {}", in_quotes(value),
                            group_thousands(format_decimal(largest / power_of_ten(decimals), 0))));
    return 0;
  } else if (parsed.outcome == Outcome::rounded) {
    ++rounded_;
  }
  return parsed.units;
}

}  // namespace tuos
