#pragma once

#include <compare>
#include <cstdint>
#include <string>

#include "domain/decimal.hpp"
#include "domain/wide.hpp"

namespace tuos {

/// A decimal with a fixed number of places and a unit of its own. Sums that overflow are refused, never wrapped.
template <class Unit, int Decimals, class Integer = std::int64_t>
struct Fixed {
  static constexpr int decimals = Decimals;
  static constexpr Wide one = power_of_ten(Decimals);

  Integer units = 0;  ///< The value in units of the last decimal place.

  bool zero() const { return units == 0; }
  bool positive() const { return units > 0; }
  bool negative() const { return units < 0; }
  std::string text() const { return format_decimal(units, Decimals); }

  Fixed& operator+=(Fixed other) {
    if (__builtin_add_overflow(units, other.units, &units)) refuse_overflow();
    return *this;
  }
  Fixed& operator-=(Fixed other) {
    if (__builtin_sub_overflow(units, other.units, &units)) refuse_overflow();
    return *this;
  }
  friend Fixed operator+(Fixed a, Fixed b) { return a += b; }
  friend Fixed operator-(Fixed a, Fixed b) { return a -= b; }
  Fixed operator-() const { return Fixed{} - *this; }
  auto operator<=>(const Fixed&) const = default;
};

using Money = Fixed<struct Peso, 2>;         ///< Pesos, to the centavo. Positive is paid to the member (Rules 3.14.3).
using Exact = Fixed<struct Peso, 13, Wide>;  ///< Pesos before rounding: a price times an energy loses nothing.
using Price = Fixed<struct PesoPerMwh, 4>;   ///< PHP/MWh.
using Energy = Fixed<struct Mwh, 9>;         ///< MWh. Injection is positive, withdrawal negative.
using Power = Fixed<struct Mw, 4>;           ///< MW.
using Fraction = Fixed<struct PerOne, 6>;
using Percent = Fixed<struct PerHundred, 6>;

/// The largest sizes accepted as input. They are far above any real value and keep every sum within 128 bits.
constexpr Price largest_price{10'000'000 * 10'000LL};
constexpr Energy largest_energy{1'000'000 * 1'000'000'000LL};
constexpr Power largest_power{1'000'000 * 10'000LL};

constexpr Money largest_amount{1'000'000'000'000 * 100LL};

inline Exact operator*(Price price, Energy energy) { return {static_cast<Wide>(price.units) * energy.units}; }

/// What a price pays for power held for a whole hour.
inline Exact for_an_hour(Price price, Power power) {
  return {(price * Energy{power.units}).units * (Energy::one / Power::one)};
}

inline Money round_to_centavo(Exact amount) {
  return {narrow(divide_half_even(amount.units, Exact::one / Money::one))};
}

inline Money percent_of(Money amount, Percent rate) {
  return {narrow(scale_half_even(amount.units, rate.units, Percent::one * 100))};
}

inline Exact exactly(Money amount) { return {amount.units * (Exact::one / Money::one)}; }

/// The energy of a schedule held for one dispatch interval: MW / 12, rounded to 9 decimals.
inline Energy energy_of_interval(Power schedule) {
  return {narrow(scale_half_even(schedule.units, Energy::one / Power::one, 12))};
}

}  // namespace tuos
