#pragma once

#include "tools/dev/generator/generate.hpp"

namespace tuos {

/// Writes the files of so many months of billing and collection, up to the request's period, and `steps.sh` with the
/// commands that enter them. Each month half the members owe the other half one charge each, and there is no trading.
Report generate_history(const GenerateRequest& request, int months);

}  // namespace tuos
