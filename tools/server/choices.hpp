#pragma once

#include "tools/server/visit.hpp"

namespace tuos {

/// Fills in what the visitor can choose from in each of the route's fields.
void list_choices(const LogView& now, Visit& visit);

}  // namespace tuos
