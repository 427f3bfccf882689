#pragma once

#include <string>
#include <vector>

#include "projections/own_period.hpp"

namespace tuos {

/// Gives a request the allocations in some files, or in folders from `statement export`. An account gets none unless
/// they are those of its whole period: a preliminary's, or a final's with any adjustments'. Returns warnings.
std::vector<Message> add_allocations(const LogView& view, const std::vector<std::string>& paths, OwnRequest& request);

}  // namespace tuos
