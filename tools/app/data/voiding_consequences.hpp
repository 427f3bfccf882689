#pragma once

#include "projections/log_view.hpp"

namespace tuos {

/// What the voiding of these events leaves for a person to answer, each with what to do: money that was paid out on
/// them, and notices that lose their grounds.
std::vector<Message> consequences_of_voiding(const LogView& before, const LogView& after,
                                             const std::vector<Event>& voided, Moment at);

}  // namespace tuos
