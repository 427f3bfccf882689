#include "events/bytes.hpp"

#include <bit>

#include "domain/errors.hpp"
#include "domain/names.hpp"

namespace tuos {
namespace {

static_assert(std::endian::native == std::endian::little, "the encoders assume a little-endian machine");

constexpr std::string_view hex_digits = "0123456789abcdef";

}  // namespace

void ByteReader::malformed() { throw Discrepancy("the stored bytes are malformed or cut off"); }

std::string to_hex(std::string_view bytes) {
  std::string hex;
  for (const char c : bytes) {
    hex += hex_digits[c >> 4 & 15];
    hex += hex_digits[c & 15];
  }
  return hex;
}

std::optional<std::string> from_hex(std::string_view hex) {
  if (hex.size() % 2 != 0) return std::nullopt;
  std::string bytes;
  for (std::size_t i = 0; i < hex.size(); i += 2) {
    const std::size_t high = hex_digits.find(ascii_lower(hex[i]));
    const std::size_t low = hex_digits.find(ascii_lower(hex[i + 1]));
    if (high == std::string_view::npos || low == std::string_view::npos) return std::nullopt;
    bytes += static_cast<char>(high << 4 | low);
  }
  return bytes;
}

}  // namespace tuos
