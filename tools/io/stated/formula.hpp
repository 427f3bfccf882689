#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "domain/units.hpp"

namespace tuos {

/// Works out a rule's formula to 13 decimals, so that supporting data is checked against what it says of itself and not
/// against the code that made it. It knows + - x / ( ), min, max, whole numbers and {figure}. Empty on a division by
/// zero.
std::optional<Exact> evaluate(std::string_view formula, const std::function<Exact(std::string_view)>& figure);

}  // namespace tuos
