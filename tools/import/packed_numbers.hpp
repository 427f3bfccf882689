#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

// Numbers in as many bytes as a varint takes, but with the length in the first byte, so that neither writing nor
// reading has a loop. Both touch up to eight bytes beyond the number. They are never stored.

namespace tuos {

/// Returns the end.
[[gnu::always_inline]] inline char* pack_number(char* out, std::uint64_t value) {
  if (value >> 56 != 0) {
    *out = 0;
    std::memcpy(out + 1, &value, sizeof value);
    return out + 1 + sizeof value;
  }
  const auto size = static_cast<unsigned>(std::bit_width(value | 1) + 6) / 7;
  const std::uint64_t word = (2 * value + 1) << (size - 1);
  std::memcpy(out, &word, sizeof word);
  return out + size;
}

[[gnu::always_inline]] inline std::uint64_t unpack_number(const char*& in) {
  std::uint64_t word = 0;
  std::memcpy(&word, in, sizeof word);
  if ((word & 0xFF) == 0) {
    std::memcpy(&word, in + 1, sizeof word);
    in += 1 + sizeof word;
    return word;
  }
  const int size = std::countr_zero(word) + 1;
  in += size;
  return word << (64 - 8 * size) >> (64 - 7 * size);
}

}  // namespace tuos
