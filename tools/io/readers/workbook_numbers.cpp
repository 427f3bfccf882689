#include "tools/io/readers/workbook_numbers.hpp"

#include <charconv>

#include <fmt/core.h>

#include "domain/decimal.hpp"
#include "domain/moment.hpp"
#include "domain/names.hpp"

namespace tuos {
namespace {

using Shows = NumberFormat::Shows;

constexpr int kept_digits = 15;
constexpr int smallest_exponent = -40;

/// Where the first digit other than zero stands: 1 for 5.2, 0 for 0.52. Empty for zero.
std::optional<int> leading_place(std::string_view number) {
  const std::size_t mark = std::min(number.find_first_of("eE"), number.size());
  int exponent = 0;
  const std::string_view after = number.substr(std::min(mark + 1, number.size()));
  std::from_chars(after.data() + (after.starts_with('+') ? 1 : 0), after.data() + after.size(), exponent);
  const std::string_view digits = number.substr(0, mark);
  const std::size_t first = digits.find_first_of("123456789");
  if (first == std::string_view::npos) return std::nullopt;
  const std::size_t point = std::min(digits.find('.'), digits.size());
  return static_cast<int>(point) - static_cast<int>(first) + (first > point ? 1 : 0) + std::clamp(exponent, -999, 999);
}

std::optional<std::string> plain_digits(std::string_view stored, int shift) {
  if (stored.size() > 64 || parse_decimal(stored, 0).outcome == ParsedDecimal::Outcome::malformed) return std::nullopt;
  const auto place = leading_place(stored);
  if (!place || *place < smallest_exponent) return "0";
  if (*place + shift > kept_digits) return std::nullopt;
  const ParsedDecimal kept = parse_decimal(stored, kept_digits - *place);
  if (!kept.usable()) return std::nullopt;
  std::string text = std::to_string(kept.units < 0 ? -kept.units : kept.units);
  const auto decimals = static_cast<std::size_t>(kept_digits - *place - shift);
  if (text.size() <= decimals) text.insert(0, decimals + 1 - text.size(), '0');
  text.insert(text.size() - decimals, ".");
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return (kept.units < 0 ? "-" : "") + text;
}

std::optional<std::string> typed_time(std::string_view stored, Shows shows, bool from_1904) {
  constexpr int places = 10;
  constexpr std::int64_t day = 86'400;
  const ParsedDecimal serial = parse_decimal(stored, places);
  if (!serial.usable() || serial.units < 0 || serial.units > 2'900'000 * power_of_ten(places)) return std::nullopt;
  const auto seconds = narrow(divide_half_even(Wide{serial.units} * day, power_of_ten(places)));
  const auto clock = [](std::int64_t of_day) {
    return fmt::format("{:02}:{:02}", of_day / 3600, of_day / 60 % 60) +
           (of_day % 60 == 0 ? "" : fmt::format(":{:02}", of_day % 60));
  };
  if (seconds <= day && (shows == Shows::time || seconds > 0)) return clock(seconds);
  // Spreadsheets count 1 January 1900 as day 1, and a 29 February in that year.
  const Date origin = from_1904 ? Date::of(1904, 1, 1).value() : Date::of(1900, 1, 1).value() - 2;
  const std::string date = (origin + static_cast<int>(seconds / day)).text();
  return seconds % day == 0 ? date : date + " " + clock(seconds % day);
}

}  // namespace

NumberFormat NumberFormat::built_in(std::int64_t id) {
  const auto among = [id](int first, int last) { return id >= first && id <= last; };
  if (among(9, 10)) return {Shows::percent};
  if (among(18, 21) || among(32, 35) || among(45, 47)) return {Shows::time};
  return {among(14, 22) || among(27, 36) || among(50, 58) ? Shows::date : Shows::number};
}

NumberFormat NumberFormat::of(std::string_view code) {
  if (code.size() <= kept_digits && code.find_first_not_of('0') == std::string_view::npos) {
    return {Shows::number, code.size()};
  }
  // Leaves out quoted text, escaped and padding characters, and colours or locales in brackets.
  std::string signs;
  for (std::size_t at = 0; at < code.size(); ++at) {
    const char c = code[at];
    if (c == '"' || c == '[') {
      at = std::min(code.find(c == '"' ? '"' : ']', at + 1), code.size());
    } else if (c == '\\' || c == '_' || c == '*') {
      ++at;
    } else {
      signs += ascii_lower(c);
    }
  }
  const auto has = [&](std::string_view any_of) { return signs.find_first_of(any_of) != std::string::npos; };
  if (has("dy")) return {Shows::date};
  if (has("hms")) return {Shows::time};
  return {has("%") ? Shows::percent : Shows::number};
}

std::optional<std::string> typed_value(std::string_view stored, NumberFormat format, bool dates_from_1904) {
  if (format.shows == Shows::date || format.shows == Shows::time) {
    return typed_time(stored, format.shows, dates_from_1904);
  }
  auto text = plain_digits(stored, format.shows == Shows::percent ? 2 : 0);
  if (!text) return std::nullopt;
  if (format.shows == Shows::percent) return *text + "%";
  if (text->size() < format.least_digits && text->find_first_of("-.") == std::string::npos) {
    text->insert(0, format.least_digits - text->size(), '0');
  }
  return text;
}

}  // namespace tuos
