#pragma once

#include "tools/app/operations/operation.hpp"

namespace tuos {

/// What was typed, with nothing yet checked but its form.
struct CommandLine {
  enum class Wants : std::uint8_t { work, help, version };

  /// Throws UsageError for a word that nothing takes.
  explicit CommandLine(std::vector<std::string> typed);

  Wants wants = Wants::work;
  std::string words;  ///< Of a command or a group, or none.
  std::vector<Input> inputs;
};

}  // namespace tuos
