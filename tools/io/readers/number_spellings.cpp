#include "tools/io/readers/number_spellings.hpp"

#include "domain/decimal.hpp"

namespace tuos {
namespace {

/// Removes separators that stand between groups of three digits. False if any stands elsewhere.
bool ungroup(std::string& whole, char separator) {
  for (const std::string_view space : {"\xC2\xA0", "\xE2\x80\xAF", " "}) {
    for (auto at = whole.find(space); at != std::string::npos; at = whole.find(space)) {
      whole.replace(at, space.size(), 1, separator);
    }
  }
  if (whole.find(separator) == std::string::npos) return true;
  if (whole.size() % 4 == 0 || whole[0] == '0') return false;
  for (std::size_t i = 0; i < whole.size(); ++i) {
    if ((whole[i] == separator) != ((whole.size() - i) % 4 == 0)) return false;
  }
  std::erase(whole, separator);
  return true;
}

bool drop_prefix(std::string_view& text, std::string_view prefix) {
  const bool found = same_letters(text.substr(0, prefix.size()), prefix);
  if (found) text.remove_prefix(prefix.size());
  return found;
}

bool drop_peso_sign(std::string_view& text) {
  if (!drop_prefix(text, "\u20B1") && !drop_prefix(text, "PHP")) return false;
  while (text.starts_with(' ') || text.starts_with("\u00A0")) text.remove_prefix(text[0] == ' ' ? 1 : 2);
  return true;
}

}  // namespace

std::optional<std::string> plain_number(std::string_view text, DecimalMark mark) {
  const bool peso_first = drop_peso_sign(text);
  std::string sign = "-";
  if (text.starts_with('(') && text.ends_with(')')) {
    text = text.substr(1, text.size() - 2);
  } else if (text.ends_with('-')) {
    text.remove_suffix(1);
  } else if (!drop_prefix(text, "-") && !drop_prefix(text, "\u2212")) {
    sign = "+";
    drop_prefix(text, "+");
  }
  if (!peso_first) drop_peso_sign(text);
  const bool point = mark == DecimalMark::point;
  const std::size_t split = text.find(point ? '.' : ',');
  std::string whole(text.substr(0, split));
  if (!ungroup(whole, point ? ',' : '.')) return std::nullopt;
  std::string plain = sign + whole;
  if (split != std::string_view::npos) plain.append(".").append(text.substr(split + 1));
  if (parse_decimal(plain, 0).outcome == ParsedDecimal::Outcome::malformed) return std::nullopt;
  return plain;
}

}  // namespace tuos
