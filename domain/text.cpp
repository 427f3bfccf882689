#include "domain/text.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace tuos {
namespace {

/// The length of the UTF-8 character that starts the text, or 0 if it is malformed (RFC 3629).
std::size_t character_length(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  const unsigned lead = byte(0);
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xC0) != 0x80) return 0;
  }
  const bool overlong = (lead == 0xE0 && byte(1) < 0xA0) || (lead == 0xF0 && byte(1) < 0x90);
  const bool outside = (lead == 0xED && byte(1) > 0x9F) || (lead == 0xF4 && byte(1) > 0x8F);
  return overlong || outside ? 0 : length;
}

}  // namespace

bool is_storable_text(std::string_view text) {
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    if (length == 0 || text[0] == '\0') return false;
    text.remove_prefix(length);
  }
  return true;
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const auto lead = static_cast<unsigned char>(text[0]);
    const std::size_t length = character_length(text);
    const bool control =
        lead < 0x20 || lead == 0x7F || (length == 2 && lead == 0xC2 && static_cast<unsigned char>(text[1]) < 0xA0);
    const bool shown = length > 0 && !control;
    result += shown ? std::string(text.substr(0, length)) : fmt::format("\\x{:02X}", lead);
    text.remove_prefix(shown ? length : 1);
  }
  return result;
}

std::size_t character_count(std::string_view text) {
  return std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; });
}

std::string fault_in_id(std::string_view text) {
  constexpr std::size_t longest = 64;
  if (text.empty()) return "is blank";
  if (text.size() > longest) return fmt::format("is longer than {} bytes", longest);
  if (!is_storable_text(text)) return "is not UTF-8 text";
  if (printable(text) != text) return "holds a control character";
  return "";
}

}  // namespace tuos
