#pragma once

#include <functional>
#include <span>

#include "domain/errors.hpp"
#include "events/event.hpp"

namespace tuos {

/// Visits the events that no voiding among them has taken out of force, in order, voidings aside.
/// An event of unknown type stops it. A malformed one is reported with its position.
void for_each_in_force(std::span<const Event> events, const std::function<void(EventType, const Event&)>& visit);

/// The leading events up to a position. Needs them in order.
std::span<const Event> up_to(std::span<const Event> events, Position position);

/// Names the event in any Discrepancy that `read` throws.
template <class Read>
void read_in(const Event& event, const Read& read) {
  try {
    read();
  } catch (const Discrepancy& fault) {
    throw Discrepancy("event {} cannot be read: {}", event.position, fault.message());
  }
}

}  // namespace tuos
