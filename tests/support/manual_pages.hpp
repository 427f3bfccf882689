#pragma once

#include <sstream>
#include <string>

namespace tuos::testing {

/// The lines of a page's code blocks in one language, in order.
inline std::string code_in(const std::string& page, const std::string& language = "sh") {
  std::istringstream lines(page);
  std::string code;
  bool inside = false;
  for (std::string line; std::getline(lines, line);) {
    if (inside && line != "```") code += line + "\n";
    if (line.starts_with("```")) inside = line == "```" + language;
  }
  return code;
}

}  // namespace tuos::testing
