#include "domain/decimal.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include <fmt/core.h>
#include <bit>
#include <cstring>

namespace tuos {
namespace {

using Outcome = ParsedDecimal::Outcome;
constexpr int most_digits = 18;
constexpr auto powers = [] {
  std::array<std::int64_t, most_digits + 1> result{};
  for (int i = 0; i <= most_digits; ++i) result[i] = static_cast<std::int64_t>(power_of_ten(i));
  return result;
}();

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

std::optional<long> parse_exponent(std::string_view text) {
  const bool negative = take_sign(text);
  if (text.empty() || !std::all_of(text.begin(), text.end(), is_digit)) return std::nullopt;
  long value = 0;
  for (const char c : text) value = std::min(value * 10 + (c - '0'), 100'000'000L);
  return negative ? -value : value;
}

/// Any number of digits, with or without an exponent.
ParsedDecimal parse_general(std::string_view text, int decimals) {
  long shift = decimals;
  if (const auto mark = text.find_first_of("eE"); mark != std::string_view::npos) {
    const auto exponent = parse_exponent(text.substr(mark + 1));
    if (!exponent) return {};
    shift += *exponent;
    text = text.substr(0, mark);
  }
  std::string digits(text);
  if (const auto point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    shift -= static_cast<long>(digits.size() - point);
  }
  if (digits.empty() || !std::all_of(digits.begin(), digits.end(), is_digit)) return {};
  digits.erase(0, digits.find_first_not_of('0'));
  if (digits.empty()) return {0, Outcome::exact};

  const long kept = static_cast<long>(digits.size()) + shift;
  if (kept > most_digits) return {0, Outcome::overflow};
  if (kept < 0) return {0, Outcome::rounded};
  if (shift > 0) digits.append(shift, '0');
  std::int64_t units = 0;
  for (long i = 0; i < kept; ++i) units = units * 10 + (digits[i] - '0');
  const std::string_view dropped = std::string_view(digits).substr(kept);
  if (dropped.find_first_not_of('0') == std::string_view::npos) return {units, Outcome::exact};
  const bool tie = dropped[0] == '5' && dropped.find_first_not_of('0', 1) == std::string_view::npos;
  if (tie ? units % 2 == 1 : dropped[0] >= '5') ++units;
  return {units, Outcome::rounded};
}

/// Nearly every value in a file is short and needs no rounding.
ParsedDecimal parse_unsigned(std::string_view text, int decimals) {
  const char* at = text.data();
  const char* const end = at + text.size();
  std::uint64_t units = 0;
  for (; at != end && is_digit(*at); ++at) units = units * 10 + (*at - '0');
  const auto whole_digits = at - text.data();
  long places = 0;
  if (at != end && *at == '.') {
    for (++at; at != end && is_digit(*at); ++at, ++places) units = units * 10 + (*at - '0');
  }
  if (at != end || whole_digits == 0 || places > decimals || whole_digits + decimals > most_digits) {
    return parse_general(text, decimals);
  }
  return {static_cast<std::int64_t>(units) * powers[decimals - places], Outcome::exact};
}

constexpr std::uint64_t eight_zeros = 0x3030'3030'3030'3030;

/// A number below 10^8 as eight digits, the first in the lowest byte. Each step halves the parts that lie side by side.
std::uint64_t eight_digits(std::uint64_t number) {
  std::uint64_t parts = number / 10'000 | number % 10'000 << 32;
  const std::uint64_t hundreds = parts * 10'486 >> 20 & 0x7F'0000'007F;
  parts = hundreds | (parts - hundreds * 100) << 16;
  const std::uint64_t tens = parts * 103 >> 10 & 0xF'000F'000F'000F;
  return (tens | (parts - tens * 10) << 8) + eight_zeros;
}

/// Writes the last so many of sixteen digits, and may overwrite sixteen bytes.
void put_last(char* out, UnsignedWide digits, int count) {
  static_assert(std::endian::native == std::endian::little);
  digits >>= 8 * (16 - count);
  std::memcpy(out, &digits, sizeof digits);
}

/// Sixteen digits at a time, from the first.
char* put_unsigned(char* out, UnsignedWide size, int decimals) {
  constexpr std::uint64_t half = 100'000'000;
  constexpr std::uint64_t block = half * half;
  const UnsignedWide before = size >> 64 == 0 ? static_cast<std::uint64_t>(size) / block : size / block;
  const auto own = static_cast<std::uint64_t>(size - before * block);
  const std::uint64_t first = own < half ? eight_zeros : eight_digits(own / half);
  const std::uint64_t second = eight_digits(own % half);
  int count = 16;
  if (before != 0 || decimals >= 16) {
    out = put_unsigned(out, before, std::max(decimals - 16, 0));
  } else {
    count =
        own < half ? 8 - std::countr_zero(second ^ eight_zeros) / 8 : 16 - std::countr_zero(first ^ eight_zeros) / 8;
    count = std::max(count, decimals + 1);
  }
  const UnsignedWide digits = UnsignedWide{second} << 64 | first;
  put_last(out, digits, count);
  if (decimals == 0 || decimals > 16) return out + count;
  out += count - decimals;
  *out++ = '.';
  put_last(out, digits, decimals);
  return out + decimals;
}

}  // namespace

ParsedDecimal parse_decimal(std::string_view text, int decimals) {
  const bool negative = take_sign(text);
  ParsedDecimal result = parse_unsigned(text, decimals);
  if (negative) result.units = -result.units;
  return result;
}

char* put_decimal(char* out, Wide units, int decimals) {
  *out = '-';
  return put_unsigned(out + (units < 0 ? 1 : 0), magnitude(units), decimals);
}

std::string format_decimal(Wide units, int decimals) {
  std::array<char, decimal_room> text;
  return {text.data(), put_decimal(text.data(), units, decimals)};
}

std::string group_thousands(std::string_view plain) {
  std::string text(plain);
  const std::size_t first = text.starts_with('-') ? 1 : 0;
  for (std::size_t at = std::min(text.find_first_not_of("0123456789", first), text.size()); at > first + 3;) {
    at -= 3;
    text.insert(at, 1, ',');
  }
  return text;
}

}  // namespace tuos
