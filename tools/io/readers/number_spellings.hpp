#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "domain/names.hpp"

namespace tuos {

enum class DecimalMark : std::uint8_t { point, comma };
constexpr auto names_of(DecimalMark /*tag*/) { return name_list("point", "comma"); }

/// The number in plain form if its decimal mark is `mark`: a leading sign, a point, and no thousands separators or
/// peso sign. Empty if it cannot be read that way.
std::optional<std::string> plain_number(std::string_view text, DecimalMark mark);

}  // namespace tuos
