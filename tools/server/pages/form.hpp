#pragma once

#include "events/json.hpp"
#include "tools/server/pages/visit.hpp"

namespace tuos {

/// For the template `form`: a box for each field that the visitor may give, filled with what it sent. A step's form
/// leads to its review. Null for a question that has no field.
Json form_of(const Visit& visit, bool asks_for_override = false);

/// For the template `confirm`: all that was entered, to be sent again.
Json confirmation_of(const Visit& visit, const Reply::Review& review);

}  // namespace tuos
