#pragma once

#include <span>

#include "events/event.hpp"
#include "events/json.hpp"

namespace tuos {

/// Whether the event can give rows in tuos_views, or take them away.
bool is_projected(const Event& event);

/// The position of the last event that belongs with this one: a run's last statement, or else its own.
Position last_position_of(const Event& event);

/// For every table of tuos_views, the rows that these events give, as an array of objects by column.
/// A statement's rows also name their run's `header`, with which they are voided.
ByName<Json> view_rows(std::span<const Event> events);

}  // namespace tuos
