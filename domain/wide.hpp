#pragma once

#include <cstdint>

namespace tuos {

/// Holds any product of a price and a quantity, and any sum of them over a billing period.
using Wide = __int128;
using UnsignedWide = unsigned __int128;

constexpr Wide power_of_ten(int exponent) {
  Wide result = 1;
  for (int i = 0; i < exponent; ++i) result *= 10;
  return result;
}

constexpr Wide magnitude(Wide value) { return value < 0 ? -value : value; }

[[noreturn]] void refuse_overflow();

/// The same value in 64 bits. Refuses one that does not fit.
inline std::int64_t narrow(Wide value) {
  const auto result = static_cast<std::int64_t>(value);
  if (result != value) refuse_overflow();
  return result;
}

struct Quotient {
  Wide whole;
  Wide remainder;
};

/// a x b / divisor, exactly, even where a x b passes 128 bits. Needs a, b >= 0 and divisor > 0.
Quotient multiply_divide(Wide a, Wide b, Wide divisor);

/// a x b / divisor, rounded half-even. Needs divisor != 0.
Wide scale_half_even(Wide a, Wide b, Wide divisor);

inline Wide divide_half_even(Wide value, Wide divisor) { return scale_half_even(value, 1, divisor); }

}  // namespace tuos
