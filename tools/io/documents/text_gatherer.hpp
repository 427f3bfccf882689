#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <string>
#include <string_view>
#include <utility>

namespace tuos {

/// Gathers cells and markup, in which nearly every part is a few bytes, and adds them to a text in large pieces.
class TextGatherer {
 public:
  explicit TextGatherer(std::string& out) : out_(out) {}
  TextGatherer(const TextGatherer&) = delete;
  TextGatherer& operator=(const TextGatherer&) = delete;

  template <class... Parts>
  [[gnu::always_inline]] void add(const Parts&... parts) {
    const std::size_t size = (parts.size() + ...);
    if (used_ + size > piece) flush();
    if (size > piece) return static_cast<void>((out_.append(parts), ...));
    char* at = &room_[used_];
    ((at = put(parts, at)), ...);
    used_ += size;
  }
  /// Until then the text lacks its end.
  void flush() { out_.append(room_.data(), std::exchange(used_, 0)); }

 private:
  [[gnu::always_inline]] static char* put(std::string_view part, char* at) {
    return std::copy(part.begin(), part.end(), at);
  }
  /// A call to copy a few bytes would cost more than the copying, and so would a loop of unforeseeable length.
  [[gnu::always_inline]] static char* put(const std::string& part, char* at) {
    if (part.size() > stride || part.capacity() + 1 < stride) return put(std::string_view(part), at);
    std::memcpy(at, part.data(), stride);
    return at + part.size();
  }

  static constexpr std::size_t piece = 2048;
  static constexpr std::size_t stride = 16;

  std::string& out_;
  std::array<char, piece + stride> room_;
  std::size_t used_ = 0;
};

}  // namespace tuos
