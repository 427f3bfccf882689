#pragma once

#include "events/event.hpp"
#include "events/json.hpp"

namespace tuos {

/// The whole event for people and scripts, with its block spelled out as decimals by interval.
Json readable(const Event& event, bool with_block = true);

}  // namespace tuos
