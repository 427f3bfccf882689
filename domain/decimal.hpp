#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "domain/wide.hpp"

namespace tuos {

struct ParsedDecimal {
  enum class Outcome : std::uint8_t { exact, rounded, malformed, overflow };
  std::int64_t units = 0;  ///< The value in units of the last decimal place.
  Outcome outcome = Outcome::malformed;

  bool usable() const { return outcome == Outcome::exact || outcome == Outcome::rounded; }
};

/// Reads `-12.5`, `.2` or `1.8E-20` to `decimals` places, rounding longer input half-even.
ParsedDecimal parse_decimal(std::string_view text, int decimals);

/// Writes `units` with exactly `decimals` places and no grouping.
std::string format_decimal(Wide units, int decimals);

/// The same into a buffer, which it may overwrite for `decimal_room` bytes. Returns the end of the number.
char* put_decimal(char* out, Wide units, int decimals);
constexpr std::size_t decimal_room = 96;

/// Puts commas between the thousands of a plain decimal, for people to read.
std::string group_thousands(std::string_view plain);

/// "PHP 1,234.50"
template <class Amount>
std::string pesos(Amount amount) {
  return "PHP " + group_thousands(amount.text());
}

}  // namespace tuos
