#pragma once

#include <algorithm>
#include <string>

#include "domain/text.hpp"

namespace tuos {

inline std::string in_lower_case(std::string text) {
  std::ranges::transform(text, text.begin(), ascii_lower);
  return text;
}

}  // namespace tuos
