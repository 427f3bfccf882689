#include "domain/text.hpp"

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include <fmt/core.h>
#include <utf8proc.h>

namespace tuos {
namespace {

const utf8proc_uint8_t* utf8_bytes(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

utf8proc_int32_t plain_space(utf8proc_int32_t code, void* /*unused*/) {
  return utf8proc_category(code) == UTF8PROC_CATEGORY_ZS ? ' ' : code;
}

}  // namespace

Character first_character(std::string_view text) {
  Character first;
  first.length = std::max<utf8proc_ssize_t>(0, utf8proc_iterate(utf8_bytes(text), std::ssize(text), &first.code));
  return first;
}

bool is_storable_text(std::string_view text) {
  while (!text.empty()) {
    const std::size_t length = first_character(text).length;
    if (length == 0 || text[0] == '\0') return false;
    text.remove_prefix(length);
  }
  return true;
}

std::string printable(std::string_view text) {
  if (std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~'; })) return std::string(text);
  std::string result;
  while (!text.empty()) {
    const Character first = first_character(text);
    const bool shown = first.length > 0 && utf8proc_category(first.code) != UTF8PROC_CATEGORY_CC;
    result += shown ? std::string(text.substr(0, first.length)) : fmt::format("\\x{:02X}", *utf8_bytes(text));
    text.remove_prefix(shown ? first.length : 1);
  }
  return result;
}

std::size_t character_count(std::string_view text) {
  return std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; });
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      diagonal = std::exchange(row[j], std::min({row[j] + 1, row[j - 1] + 1, diagonal + (letter == b[j - 1] ? 0 : 1)}));
    }
  }
  return row.back();
}

std::string normal_text(std::string_view text) {
  if (text.empty() || !is_storable_text(text)) return std::string(text);
  utf8proc_uint8_t* mapped = nullptr;
  const auto length =
      utf8proc_map_custom(utf8_bytes(text), std::ssize(text), &mapped, UTF8PROC_COMPOSE, plain_space, nullptr);
  const std::unique_ptr<void, void (*)(void*)> owner(mapped, std::free);
  if (length < 0) throw std::bad_alloc();
  std::string normal(mapped, mapped + length);
  normal.erase(normal.find_last_not_of(' ') + 1);
  return normal.erase(0, normal.find_first_not_of(' '));
}

std::string fault_in_id(std::string_view text) {
  constexpr std::size_t longest = 64;
  if (text.empty()) return "is blank";
  if (text.size() > longest) return fmt::format("is longer than {} bytes", longest);
  if (!is_storable_text(text)) return "is not UTF-8 text";
  if (printable(text) != text) return "holds a control character";
  for (; !text.empty(); text.remove_prefix(first_character(text).length)) {
    if (const Character first = first_character(text); utf8proc_category(first.code) == UTF8PROC_CATEGORY_CF)
      return fmt::format("holds the invisible character U+{:04X}", first.code);
  }
  return "";
}

}  // namespace tuos
