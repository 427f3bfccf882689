#pragma once

#include <span>

#include "domain/day_inputs.hpp"
#include "domain/reference.hpp"
#include "events/event.hpp"

namespace tuos {

/// What is in force after these events of one trading day. A later event replaces the values it overlaps.
DayInputs fold_day(Date day, std::span<const Event> events, const Reference& reference);

}  // namespace tuos
