#pragma once

#include "projections/log_view.hpp"

namespace tuos {

/// A caution if a step's runs, cash events and voidings reach back into a month that is closed.
std::vector<Message> closed_month_cautions(const LogView& before, const std::vector<Event>& pending);

/// A caution if a step acts on a default while money that may be the member's waits in suspense.
std::vector<Message> suspense_cautions(const LogView& before, const std::vector<Event>& pending);

}  // namespace tuos
