#pragma once

#include "tools/server/pages/visit.hpp"

namespace tuos {

/// Fills in what the visitor can choose from in each of the route's fields, and the names that go with ids.
void list_choices(const LogView& now, Visit& visit);

}  // namespace tuos
