#pragma once

#include <algorithm>
#include <array>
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
    if (used_ + size > room_.size()) flush();
    if (size > room_.size()) return static_cast<void>((out_.append(parts), ...));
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
  /// A call to copy a few bytes would cost more than the copying.
  [[gnu::always_inline]] static char* put(const std::string& part, char* at) {
    for (const char *from = part.data(), *end = from + part.size(); from != end; ++from) *at++ = *from;
    return at;
  }

  std::string& out_;
  std::array<char, 2048> room_;
  std::size_t used_ = 0;
};

}  // namespace tuos
