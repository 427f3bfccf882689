#pragma once

#include "billing/cash/books.hpp"
#include "events/event.hpp"

namespace tuos {

/// Refuses a cash event that the books before it do not allow at its business time. Entering an act and replaying it
/// ask this same question. Payouts and notices are worked out rather than checked, and pass, as do facts.
void require_allowed(const Books& before, const Event& event);

}  // namespace tuos
