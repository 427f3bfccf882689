#pragma once

#include "tools/server/visit.hpp"

namespace tuos {

/// A box for each of the route's own fields that the visitor may give, filled with what it sent. `more_boxes` is
/// markup.
std::string form_of(const Visit& visit, const std::string& more_boxes = "");
/// For a field that is not one of those.
std::string box_for(const Visit& visit, const Field& field);

}  // namespace tuos
