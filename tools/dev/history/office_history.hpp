#pragma once

#include "tools/dev/generator/generate.hpp"

namespace tuos {

/// Writes the files of so many months of an office's work, up to the request's period, and `steps.sh` with the commands
/// that enter them. There is no trading: each month half the members owe the other half one charge each.
Report generate_history(const GenerateRequest& request, int months);

}  // namespace tuos
