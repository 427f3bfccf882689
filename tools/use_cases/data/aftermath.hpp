#pragma once

#include "projections/snapshot.hpp"

namespace tuos {

/// What the withdrawal of these events leaves for a person to answer, each with what to do: money that was paid out on
/// them, and notices that lose their grounds.
std::vector<std::string> aftermath(const Snapshot& before, const Snapshot& after, const std::vector<Event>& withdrawn,
                                   Moment at);

}  // namespace tuos
