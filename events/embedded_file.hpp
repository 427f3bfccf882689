#pragma once

#include <string_view>
#include <vector>

namespace tuos {

/// A text file that the build compiled into the program.
struct EmbeddedFile {
  std::string_view name;
  std::string_view text;
};

}  // namespace tuos
