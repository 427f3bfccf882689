#pragma once

#include <optional>

#include "tools/server/forms.hpp"

namespace tuos {

// The use cases advise in commands. A page says the same in its own terms.

struct PageLink {
  std::string text;
  std::string address;
};

/// The page that does what a command such as `tuos check 2026-06` does, if there is one.
std::optional<PageLink> page_for(std::string_view command);

/// A sentence with each command or option that it names put in words.
std::string without_commands(std::string_view sentence);

}  // namespace tuos
