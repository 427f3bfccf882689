#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace tuos {

/// Appends the low `size` bytes of `value`, most significant first.
inline void put_integer(std::string& out, std::int64_t value, int size) {
  const std::uint64_t swapped = __builtin_bswap64(static_cast<std::uint64_t>(value));
  out.append(reinterpret_cast<const char*>(&swapped) + 8 - size, size);
}

/// Appends a four-byte length, then the bytes.
inline void put_sized(std::string& out, std::string_view bytes) {
  put_integer(out, static_cast<std::int64_t>(bytes.size()), 4);
  out += bytes;
}

/// Writes seven bits a byte, least significant first, with the top bit set on all but the last.
inline void put_varint(std::string& out, std::uint64_t value) {
  for (; value >= 0x80; value >>= 7) out += static_cast<char>(value | 0x80);
  out += static_cast<char>(value);
}

/// Maps 0, -1, 1, -2 ... to 0, 1, 2, 3 ...
inline std::uint64_t zigzag(std::int64_t value) {
  return (static_cast<std::uint64_t>(value) << 1) ^ static_cast<std::uint64_t>(value >> 63);
}

inline std::int64_t unzigzag(std::uint64_t value) {
  return static_cast<std::int64_t>((value >> 1) ^ (0 - (value & 1)));
}

/// Reads what the functions above wrote. Throws Discrepancy instead of reading past the end.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  bool done() const { return rest_.empty(); }
  std::string_view rest() const { return rest_; }

  std::string_view take(std::size_t size) {
    if (size > rest_.size()) malformed();
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }

  std::uint8_t byte() { return static_cast<std::uint8_t>(take(1)[0]); }

  std::int64_t integer(int size) {
    std::uint64_t swapped = 0;
    std::copy_n(take(size).begin(), size, reinterpret_cast<char*>(&swapped));
    return static_cast<std::int64_t>(__builtin_bswap64(swapped)) >> (64 - 8 * size);
  }

  std::string_view sized() { return take(static_cast<std::uint32_t>(integer(4))); }

  std::uint64_t varint() {
    std::uint64_t value = 0;
    for (std::size_t i = 0, most = std::min<std::size_t>(rest_.size(), 10); i < most; ++i) {
      const auto next = static_cast<std::uint8_t>(rest_[i]);
      value |= static_cast<std::uint64_t>(next & 0x7F) << 7 * i;
      if (next >= 0x80) continue;
      rest_.remove_prefix(i + 1);
      return value;
    }
    malformed();
  }

  std::int64_t signed_varint() { return unzigzag(varint()); }

  [[noreturn]] static void malformed();

 private:
  std::string_view rest_;
};

std::string to_hex(std::string_view bytes);
std::optional<std::string> from_hex(std::string_view hex);

}  // namespace tuos
