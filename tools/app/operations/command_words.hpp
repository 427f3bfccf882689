#pragma once

#include "tools/app/operations/operation.hpp"

// Operations and fields as they are typed. The API's rows have the columns of the command line's CSV, so it uses this
// too.
namespace tuos {

/// Such as `--first-due`, or for an argument `MEMBER`.
std::string typed_name(const Field& field);
/// The same with what stands for its value, such as `--first-due DATE` or `PATH...`.
std::string typed_usage(const Field& field);

/// Puts advice as commands, and fields as options. `under_way` may be null.
Message::Spelling as_commands(const Operation* under_way);

}  // namespace tuos
