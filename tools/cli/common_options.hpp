#pragma once

#include "tools/app/operations/call.hpp"
#include "tools/app/operations/operation.hpp"

namespace tuos {

/// Those that every command takes.
std::span<const Field> common_options();
/// What environment variables say for them.
std::vector<Input> options_from_environment();
/// What they come to, with the default of each that was not given.
/// A warning for each of them that was typed, and made no difference to a call that is over.
std::vector<Message> idle_options(const Operation& command, const std::vector<Input>& typed, const Call& call,
                                  const Report& report);

Settings settings_from(const Arguments& given);

}  // namespace tuos
