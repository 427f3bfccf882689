#include "domain/contact.hpp"

#include <algorithm>

#include "domain/names.hpp"

namespace tuos {

bool is_email_address(std::string_view text) {
  const auto is_dotted_words = [](std::string_view part, std::string_view marks) {
    return !part.empty() && !part.starts_with('.') && !part.ends_with('.') &&
           part.find("..") == std::string_view::npos && std::ranges::all_of(part, [&](char c) {
             return (ascii_lower(c) >= 'a' && ascii_lower(c) <= 'z') || (c >= '0' && c <= '9') ||
                    marks.find(c) != std::string_view::npos;
           });
  };
  constexpr std::size_t longest = 254;
  const std::size_t at = text.find('@');
  return at != std::string_view::npos && text.size() <= longest && is_dotted_words(text.substr(0, at), ".-_+'") &&
         is_dotted_words(text.substr(at + 1), ".-") && text.find('.', at) != std::string_view::npos;
}

}  // namespace tuos
