#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string_view>

#include "domain/wide.hpp"

namespace tuos {

/// The units of `-1234567.12345678` or of anything shorter in that form, if it needs no rounding. It takes eight digits
/// at a time, and so reads up to 16 bytes past the text, of which the first must not be a digit.
template <int decimals>
[[gnu::always_inline]] inline std::optional<std::int64_t> short_decimal(std::string_view text) {
  static_assert(decimals <= 11 && std::endian::native == std::endian::little);
  static constexpr auto scales = [] {
    std::array<std::uint64_t, decimals + 1> all{};
    for (int places = 0; places <= decimals; ++places) all.at(places) = power_of_ten(decimals - places);
    return all;
  }();
  constexpr std::uint64_t each_byte = 0x0101'0101'0101'0101;
  const auto digits_at = [&text](std::size_t at) {
    std::uint64_t word = 0;
    std::memcpy(&word, text.data() + at, sizeof word);
    return word ^ each_byte * '0';
  };
  const auto others = [](std::uint64_t word) { return ((word + each_byte * 0x76) | word) & each_byte * 0x80; };
  const auto value_of = [](std::uint64_t word) {
    word = (word * (10 << 8 | 1) >> 8) & 0x00FF'00FF'00FF'00FF;
    word = (word * (100 << 16 | 1) >> 16) & 0x0000'FFFF'0000'FFFF;
    return word * (10'000ULL << 32 | 1) >> 32;
  };
  if (text.empty()) return std::nullopt;
  const std::uint64_t negative = text.front() == '-' ? 1 : 0;
  text.remove_prefix(negative);
  const std::uint64_t first = digits_at(0);
  const std::size_t whole = std::countr_zero(others(first)) / 8;
  if (whole == 0 || whole == 8) return std::nullopt;
  std::uint64_t units = value_of(first << (64 - 8 * whole)) * scales[0];
  if (whole != text.size()) {
    const std::size_t places = text.size() - whole - 1;
    if (text[whole] != '.' || places == 0 || places > std::min<std::size_t>(decimals, 8)) return std::nullopt;
    const std::uint64_t fraction = digits_at(whole + 1) << (64 - 8 * places);
    if (others(fraction) != 0) return std::nullopt;
    units += value_of(fraction) * scales[places];
  }
  return static_cast<std::int64_t>((units ^ (0 - negative)) + negative);
}

}  // namespace tuos
