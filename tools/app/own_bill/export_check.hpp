#pragma once

#include <string>

#include "tools/io/documents/report.hpp"

namespace tuos {

/// Recomputes every line of an exported statement, or of a folder of them, from its own supporting data. It needs no
/// database, and so cannot tell whether those prices and readings are the true ones. Exits 3 on a difference.
Report check_export(const std::string& folder, unsigned threads);

}  // namespace tuos
