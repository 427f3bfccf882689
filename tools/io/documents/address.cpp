#include "tools/io/documents/address.hpp"

#include <algorithm>

#include "domain/names.hpp"

namespace tuos {

std::string url_encoded(std::string_view text) {
  std::string out;
  for (const char c : text) {
    const bool plain =
        (ascii_lower(c) >= 'a' && ascii_lower(c) <= 'z') || (c >= '0' && c <= '9') || c == '-' || c == '_' || c == '.';
    out += plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return out;
}

std::string address_of(const std::string& path, std::vector<Input> inputs) {
  std::ranges::stable_sort(inputs, {}, &Input::name);
  std::string query;
  for (const Input& each : inputs) {
    if (!each.value.empty())
      query += (query.empty() ? "?" : "&") + url_encoded(each.name) + "=" + url_encoded(each.value);
  }
  return path + query;
}

}  // namespace tuos
