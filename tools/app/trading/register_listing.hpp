#pragma once

#include "domain/reference.hpp"
#include "tools/io/documents/report.hpp"

// The register and the rulebook as they stand on one day.

namespace tuos {

Report list_accounts(const Reference& reference, Date day);
Report list_nodes(const Reference& reference, Date day);
Report list_parameters(const Reference& reference, Date day);

}  // namespace tuos
