#pragma once

#include "tools/app/operations/operation.hpp"

namespace tuos {

/// The operations, and the commands that are about the program itself.
const OperationTable& commands();

/// Thrown by a command whose exit status is that of another program.
struct ProgramFailed {
  int status;
};

}  // namespace tuos
