#include "domain/wide.hpp"

#include <algorithm>

#include "domain/errors.hpp"

namespace tuos {
namespace {

constexpr auto largest = static_cast<UnsignedWide>(-1) >> 1;

/// Shift-and-add multiplication that reduces by the divisor at every step, so nothing passes 128 bits.
Quotient long_multiply_divide(UnsignedWide a, UnsignedWide b, UnsignedWide divisor) {
  const UnsignedWide a_whole = a / divisor;
  const UnsignedWide a_remainder = a % divisor;
  UnsignedWide whole = 0;
  UnsignedWide remainder = 0;
  const auto add = [&](UnsignedWide more_whole, UnsignedWide more_remainder) {
    whole += more_whole;
    remainder += more_remainder;
    if (remainder >= divisor) {
      remainder -= divisor;
      ++whole;
    }
    if (whole > largest) refuse_overflow();
  };
  for (int bit = 126; bit >= 0; --bit) {
    add(whole, remainder);
    if ((b >> bit & 1) != 0) add(a_whole, a_remainder);
  }
  return {static_cast<Wide>(whole), static_cast<Wide>(remainder)};
}

}  // namespace

void refuse_overflow() {
  throw Refusal("an amount is too large to hold exactly; look for a price or quantity in the wrong unit");
}

Quotient multiply_divide(Wide a, Wide b, Wide divisor) {
  Wide product = 0;
  if (__builtin_mul_overflow(a, b, &product)) return long_multiply_divide(a, b, divisor);
  const auto whole = static_cast<Wide>(static_cast<UnsignedWide>(product) / static_cast<UnsignedWide>(divisor));
  return {whole, product - whole * divisor};
}

Wide scale_half_even(Wide a, Wide b, Wide divisor) {
  const Wide size = magnitude(divisor);
  auto [whole, remainder] = multiply_divide(magnitude(a), magnitude(b), size);
  const Wide to_next = size - remainder;
  whole += static_cast<int>(remainder + (whole & 1) > to_next);
  return ((a < 0) != (b < 0)) != (divisor < 0) ? -whole : whole;
}

Ratio::Ratio(Wide amount, Wide whole) : amount_(amount), whole_(whole) {
  if (whole <= 0 || whole >> 120 != 0 || amount < -INT64_MAX || amount > INT64_MAX) return;
  quick_below_ = static_cast<std::uint64_t>(std::min<Wide>(whole + 1, UINT64_MAX));
  sign_ = amount < 0 ? -1 : 1;
  size_ = static_cast<std::uint64_t>(magnitude(amount));
  const UnsignedWide scaled = (UnsignedWide{size_} << 64) / static_cast<UnsignedWide>(whole);
  integer_ = static_cast<std::uint64_t>(scaled >> 64);
  fraction_ = static_cast<std::uint64_t>(scaled);
}

}  // namespace tuos
