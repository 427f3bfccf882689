#pragma once

#include "tools/app/operations/call.hpp"
#include "tools/app/operations/operation.hpp"

namespace tuos {

/// Those that every command takes.
std::span<const Field> common_options();
/// With an option's name in capitals after it, it is the variable that gives `serve` that option.
constexpr std::string_view serve_variable_prefix = "TUOS_SERVE_";

/// What was typed, and for the rest what the environment gives.
Arguments arguments_for(const Operation& command, const std::vector<Input>& typed);

/// A warning for each of them that was typed, and made no difference to a call that is over.
std::vector<Message> idle_options(const Operation& command, const std::vector<Input>& typed, const Call& call,
                                  const Report& report);

/// What they come to, with the default of each that was not given.
Settings settings_from(const Arguments& given);

}  // namespace tuos
