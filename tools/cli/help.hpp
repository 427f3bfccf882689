#pragma once

#include "tools/app/operations/operation.hpp"

namespace tuos {

constexpr const char* exit_statuses =
    "0 done, 1 refused, 2 wrong usage, 3 a check found a difference, 4 database unavailable, 5 proposed and awaiting "
    "approval, 6 recorded but not written out.";

/// For a command or a group, or with no words for the program.
std::string help_for(const std::string& words);
std::string example_of(const Operation& command);
/// Its help, and whether it is needed, repeats, or has choices that its usage does not show.
std::string described(const Field& field);

}  // namespace tuos
