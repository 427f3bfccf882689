#pragma once

#include "tools/app/operations/call.hpp"

namespace tuos {

/// Those that every command takes.
std::span<const Field> common_options();
/// What environment variables say for them.
std::vector<Input> options_from_environment();
/// What they come to, with the default of each that was not given.
Settings settings_from(const Arguments& given);

}  // namespace tuos
