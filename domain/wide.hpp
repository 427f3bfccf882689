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

/// `scale_half_even(amount, part, whole)` for one amount and whole and many parts, mostly without dividing.
class Ratio {
 public:
  Ratio(Wide amount = 0, Wide whole = 1);

  Wide of(Wide part) const {
    if (static_cast<UnsignedWide>(part) >= quick_below_) [[unlikely]]
      return scale_half_even(amount_, part, whole_);
    const auto small = static_cast<std::uint64_t>(part);
    // Each of the two fractions that are cut off is less than one, so this is the quotient or one less.
    std::uint64_t share = integer_ * small + static_cast<std::uint64_t>(UnsignedWide{fraction_} * small >> 64);
    const auto whole = static_cast<UnsignedWide>(whole_);
    const UnsignedWide twice_left = 2 * (UnsignedWide{size_} * small - share * whole);
    // With less than one and a half left, the nearest whole number is this one or the next.
    if (twice_left >= 3 * whole) [[unlikely]]
      return scale_half_even(amount_, part, whole_);
    share += twice_left + (share & 1) > whole ? 1 : 0;
    return static_cast<Wide>(static_cast<std::int64_t>(share)) * sign_;
  }

 private:
  Wide amount_;
  Wide whole_;
  std::uint64_t quick_below_ = 0;
  std::int64_t sign_ = 1;
  std::uint64_t size_ = 0;      ///< Of the amount.
  std::uint64_t integer_ = 0;   ///< Of size / whole.
  std::uint64_t fraction_ = 0;  ///< Its first 64 binary places.
};

}  // namespace tuos
