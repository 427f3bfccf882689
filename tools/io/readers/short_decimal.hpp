#pragma once

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace tuos {

/// The units of a number such as `-1234.5678`, if it has at most 15 characters beside its sign, its units have at most
/// 16 digits, and it needs no rounding. It reads 16 bytes at a time, and so up to 16 before and after the text.
template <int decimals>
[[gnu::always_inline]] inline std::optional<std::int64_t> short_decimal([[maybe_unused]] std::string_view text) {
#ifdef __SSE2__
  constexpr std::size_t most_whole = 16 - decimals;
  // Where the digits stand: first by the count of those before the point, then by that of the point and those after it.
  static constexpr auto masks = [] {
    std::array<std::array<std::array<signed char, 16>, 17>, 2> all{};
    for (std::size_t count = 0; count <= 16; ++count) {
      for (std::size_t place = 0; place < 16; ++place) {
        all[0][count][place] = place < most_whole && place + count >= most_whole ? -1 : 0;
        all[1][count][place] = place >= most_whole && place + 1 < most_whole + count ? -1 : 0;
      }
    }
    return all;
  }();
  const auto load = [](const void* at) { return _mm_loadu_si128(static_cast<const __m128i*>(at)); };
  if (text.empty()) return std::nullopt;
  const std::uint64_t negative = text.front() == '-' ? 1 : 0;
  text.remove_prefix(negative);
  if (text.empty() || text.size() > 15) return std::nullopt;
  const unsigned points = _mm_movemask_epi8(_mm_cmpeq_epi8(load(&text.front()), _mm_set1_epi8('.')));
  const std::size_t whole = __builtin_ctz(points | 1U << text.size());
  const std::size_t point_and_places = text.size() - whole;
  if (whole - 1 >= most_whole || point_and_places == 1 || point_and_places > decimals + 1) return std::nullopt;
  const char* const first = text.data() + whole - most_whole;
  const __m128i zeros = _mm_set1_epi8('0');
  const __m128i digits = ((load(first) ^ zeros) & load(masks[0][whole].data())) |
                         ((load(first + 1) ^ zeros) & load(masks[1][point_and_places].data()));
  if (_mm_movemask_epi8(_mm_adds_epu8(digits, _mm_set1_epi8(127 - 9))) != 0) return std::nullopt;
  const __m128i twos = _mm_srli_epi16(_mm_mullo_epi16(digits, _mm_set1_epi16(10 << 8 | 1)), 8);
  const __m128i fours = _mm_madd_epi16(twos, _mm_set1_epi32(1 << 16 | 100));
  const auto eights =
      static_cast<std::uint64_t>(_mm_madd_epi16(_mm_packs_epi32(fours, fours), _mm_set1_epi32(1 << 16 | 10'000))[0]);
  const std::uint64_t units = (eights & UINT32_MAX) * 100'000'000 + (eights >> 32);
  return static_cast<std::int64_t>((units ^ (0 - negative)) + negative);
#else
  return std::nullopt;
#endif
}

}  // namespace tuos
