#pragma once

#include <vector>

#include "projections/log_view.hpp"

namespace tuos {

/// What some events, next to each other in the log, did to a period's lines.
struct Attributed {
  std::vector<Event> events;  ///< Without their blocks.
  Lines change;
  Money surplus_change;  ///< Of the whole market's surplus.
  std::string cause;     ///< If it was not events.
};

/// Splits the change in a period's lines from position `since` to the view's among the events that caused it.
///
/// The events are applied in the order of the log, and each is given the difference it made to the rounded lines. So
/// the parts add up to the whole exactly, and where two events act together the later one carries the joint effect.
/// Events go together where the period cannot be settled between them, and by file or batch where there are too many
/// to settle one by one. Events with no effect are left out.
std::vector<Attributed> attribute_changes(const LogView& now, Period period, Position since);

}  // namespace tuos
