#pragma once

#include "events/json.hpp"
#include "tools/server/pages/visit.hpp"

namespace tuos {

/// The groups of links that a role has on every page.
Json menu_of(const Visit& visit);

/// Where a role begins.
std::string home_of(Role role);

}  // namespace tuos
